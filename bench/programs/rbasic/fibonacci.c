#include <stdio.h>

static long fib(long k) { return k < 2 ? k : fib(k - 1) + fib(k - 2); }

int main(void) {
    int n = 39;
    printf("%ld\n", fib(n));
}
