#include <stdio.h>

static unsigned long ways(unsigned long k) {
    if (k < 3) return k == 2 ? 2 : 1;
    return ways(k - 1) + ways(k - 2) + ways(k - 3);
}

int main(void) {
    int n = 32;
    printf("%lu\n", ways(n));
}
