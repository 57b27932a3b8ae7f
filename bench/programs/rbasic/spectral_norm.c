#include <math.h>
#include <stdio.h>

static double entry(int i, int j) { return 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1); }

static void times(int n, const double *v, double *result) {
    for (int i = 0; i < n; i++) {
        double s = 0;
        for (int j = 0; j < n; j++) s += entry(i, j) * v[j];
        result[i] = s;
    }
}

static void times_transposed(int n, const double *v, double *result) {
    for (int i = 0; i < n; i++) {
        double s = 0;
        for (int j = 0; j < n; j++) s += entry(j, i) * v[j];
        result[i] = s;
    }
}

int main(void) {
    int n = 1200;
    double u[n], v[n], between[n], uv = 0, vv = 0;
    for (int i = 0; i < n; i++) u[i] = 1;
    for (int round = 0; round < 10; round++) {
        times(n, u, between);
        times_transposed(n, between, v);
        times(n, v, between);
        times_transposed(n, between, u);
    }
    for (int i = 0; i < n; i++) {
        uv += u[i] * v[i];
        vv += v[i] * v[i];
    }
    printf("%.9g\n", sqrt(uv / vv));
}
