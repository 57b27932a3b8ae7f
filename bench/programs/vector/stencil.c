#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 100000;
    long rounds = 3000;
    double *u = malloc(n * sizeof *u), *next = malloc(n * sizeof *next);
    for (long i = 0; i < n; i++) next[i] = u[i] = (i + 1) * 7919 % 1009;
    for (long r = 0; r < rounds; r++) {
        for (long i = 1; i < n - 1; i++) next[i] = 0.5 * u[i] + 0.25 * (u[i - 1] + u[i + 1]);
        double *old = u;
        u = next;
        next = old;
    }
    double sum = 0;
    for (long i = 0; i < n; i++) sum += u[i];
    printf("%.9g %.9g\n", u[n / 2 - 1], sum);
}
