#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int n = 100;
    double *u = calloc(n, sizeof *u), *next = calloc(n, sizeof *u), sum = 0;
    u[0] = next[0] = 100;
    for (int t = 0; t < 1000000; t++) {
        for (int i = 1; i < n - 1; i++) next[i] = u[i] + 0.001 * (u[i - 1] - 2 * u[i] + u[i + 1]);
        double *old = u;
        u = next, next = old;
    }
    for (int i = 0; i < n; i++) sum += u[i];
    printf("%.3f\n", sum);
}
