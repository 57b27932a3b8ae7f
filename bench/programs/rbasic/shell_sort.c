#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 500000, seed = 1;
    double *x = malloc(n * sizeof *x);
    for (long i = 0; i < n; i++) x[i] = seed = seed * 16807 % 2147483647;
    for (long gap = n / 2; gap > 0; gap /= 2) {
        for (long i = gap; i < n; i++) {
            double value = x[i];
            long j = i;
            for (; j >= gap && x[j - gap] > value; j -= gap) x[j] = x[j - gap];
            x[j] = value;
        }
    }
    printf("%.0f %.0f\n", x[0], x[999]);
}
