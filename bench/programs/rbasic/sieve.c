#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long count_primes(long limit) {
    char *prime = malloc(limit + 1);
    memset(prime, 1, limit + 1);
    long count = 0;
    for (long i = 2; i <= limit; i++) {
        if (prime[i]) {
            count++;
            for (long j = i * 2; j <= limit; j += i) prime[j] = 0;
        }
    }
    free(prime);
    return count;
}

int main(void) {
    long n = 2000000;
    int rounds = 12;
    long total = 0;
    for (int r = 1; r <= rounds; r++) total += count_primes(n + r);
    printf("%ld\n", total);
}
