#include <math.h>
#include <stdio.h>

static int is_prime(int n) {
    if (n == 2) return 1;
    for (int d = 2, last = ceil(sqrt(n)); d <= last; d++)
        if (n % d == 0) return 0;
    return 1;
}

int main(void) {
    int count = 0;
    for (int n = 2; n <= 400000; n++) count += is_prime(n);
    printf("%d\n", count);
}
