#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 1000000, width = 20;
    double *x = malloc(n * sizeof *x), *level = calloc(n, sizeof *x), *spread = calloc(n, sizeof *x);
    double levels = 0, spreads = 0;
    for (long i = 0; i < n; i++) x[i] = (i + 1) * 7919 % 1009;
    for (long i = width - 1; i < n; i++) {
        double sum = 0, least = x[i], most = x[i];
        for (long j = i - width + 1; j <= i; j++) {
            sum += x[j];
            if (x[j] < least) least = x[j];
            if (x[j] > most) most = x[j];
        }
        level[i] = sum / width;
        spread[i] = most - least;
    }
    for (long i = 0; i < n; i++) levels += level[i], spreads += spread[i];
    printf("%.3f %.0f\n", levels / n, spreads);
}
