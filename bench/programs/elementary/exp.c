#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 100000;
    double *x = malloc(n * sizeof *x), total = 0;
    for (long i = 0; i < n; i++) x[i] = (i + 1.0) / n + 0.5;
    for (int r = 1; r <= 500; r++)
        for (long i = 0; i < n; i++) total += exp(x[i] + r / 100.0);
    printf("%.6e\n", total);
}
