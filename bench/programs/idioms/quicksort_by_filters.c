#include <stdio.h>
#include <stdlib.h>

static void sort(double *x, long low, long high) {
    if (low >= high) return;
    double pivot = x[(low + high) / 2];
    long i = low, j = high;
    while (i <= j) {
        while (x[i] < pivot) i++;
        while (x[j] > pivot) j--;
        if (i <= j) {
            double t = x[i];
            x[i++] = x[j];
            x[j--] = t;
        }
    }
    sort(x, low, j);
    sort(x, i, high);
}

int main(void) {
    long n = 1000000;
    double *x = malloc(n * sizeof *x), s = 0;
    for (long i = 0; i < n; i++) x[i] = (i + 1) * 7919 % 1000003;
    sort(x, 0, n - 1);
    for (int i = 0; i < 10; i++) s += x[i];
    printf("%.0f\n", s);
}
