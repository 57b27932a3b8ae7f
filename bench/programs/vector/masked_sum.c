#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 100000;
    long rounds = 3000;
    double *x = malloc(n * sizeof *x), *y = malloc(n * sizeof *y);
    for (long i = 0; i < n; i++) {
        x[i] = (i + 1) * 7919 % 1009;
        y[i] = (i + 1.0) / n;
    }
    double total = 0;
    for (long r = 1; r <= rounds; r++) {
        double low = 200 + r % 100, sum = 0;
#pragma omp simd reduction(+ : sum)
        for (long i = 0; i < n; i++) sum += (x[i] > low) & (y[i] < 0.9) ? x[i] * y[i] : 0;
        total += sum;
    }
    printf("%.9g\n", total);
}
