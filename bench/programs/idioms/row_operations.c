#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int n = 500;
    double(*a)[n] = malloc(n * sizeof *a), s = 0;
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++) a[i][j] = sin(pow(j * n + i + 1, 2)) + 50 * (i == j);
    for (int k = 0; k < n; k++) {
        for (int i = k + 1; i < n; i++) {
            double factor = a[i][k] / a[k][k];
            for (int j = 0; j < n; j++) a[i][j] -= factor * a[k][j];
        }
        s += a[k][k];
    }
    printf("%.2f\n", s);
}
