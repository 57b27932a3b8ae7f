#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 100000;
    long rounds = 3000;
    double *x = malloc(n * sizeof *x), *y = malloc(n * sizeof *y), *z = malloc(n * sizeof *z);
    for (long i = 0; i < n; i++) {
        x[i] = (i + 1.0) / n;
        y[i] = 1 - x[i] * x[i];
    }
    double check = 0, sum = 0;
    for (long r = 1; r <= rounds; r++) {
        for (long i = 0; i < n; i++) z[i] = (x[i] * 2.5 + y[i]) * (x[i] - y[i]) + y[i] * r;
        check += z[r % n];
    }
    for (long i = 0; i < n; i++) sum += z[i];
    printf("%.9g %.9g\n", check, sum);
}
