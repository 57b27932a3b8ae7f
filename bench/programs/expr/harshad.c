#include <stdio.h>

static unsigned long digits(unsigned long k) { return k < 10 ? k : k % 10 + digits(k / 10); }

int main(void) {
    unsigned long n = 10000000;
    unsigned long count = 0;
    for (unsigned long i = 1; i <= n; i++) count += i % digits(i) == 0;
    printf("%lu\n", count);
}
