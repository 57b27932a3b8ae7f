#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void sort(double *x, double *spare, long n) {
    if (n < 2) return;
    long h = n / 2, i = 0, j = h;
    sort(x, spare, h);
    sort(x + h, spare, n - h);
    for (long k = 0; k < n; k++) spare[k] = j == n || (i < h && x[i] <= x[j]) ? x[i++] : x[j++];
    memcpy(x, spare, n * sizeof *x);
}

int main(void) {
    long n = 1000000;
    double *x = malloc(n * sizeof *x), s = 0;
    for (long i = 0; i < n; i++) x[i] = (i + 1) * 7919 % 1000003;
    sort(x, malloc(n * sizeof *x), n);
    for (int i = 0; i < 10; i++) s += x[i];
    printf("%.0f\n", s);
}
