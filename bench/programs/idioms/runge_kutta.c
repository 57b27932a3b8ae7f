#include <stdio.h>

static void f(const double *y, const double *k, double h, double *slope) {
    double z[3] = {y[0] + h * k[0], y[1] + h * k[1], y[2] + h * k[2]};
    slope[0] = 10 * (z[1] - z[0]);
    slope[1] = z[0] * (20 - z[2]) - z[1];
    slope[2] = z[0] * z[1] - 8.0 / 3 * z[2];
}

int main(void) {
    double y[3] = {1, 1, 1}, h = 0.001, none[3] = {0}, k1[3], k2[3], k3[3], k4[3];
    for (int i = 0; i < 1000000; i++) {
        f(y, none, 0, k1);
        f(y, k1, h / 2, k2);
        f(y, k2, h / 2, k3);
        f(y, k3, h, k4);
        for (int j = 0; j < 3; j++) y[j] += h / 6 * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j]);
    }
    printf("%.3f %.3f %.3f\n", y[0], y[1], y[2]);
}
