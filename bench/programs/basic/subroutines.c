#include <stdio.h>

static int is_prime(long k) {
    for (long d = 2; d * d <= k; d++)
        if (k % d == 0) return 0;
    return 1;
}

static long digit_sum(long m) {
    long sum = 0;
    for (; m > 0; m /= 10) sum += m % 10;
    return sum;
}

int main(void) {
    long n = 1000000;
    long total = 0;
    for (long k = 2; k <= n; k++)
        if (is_prime(k)) total += digit_sum(k);
    printf("%ld\n", total);
}
