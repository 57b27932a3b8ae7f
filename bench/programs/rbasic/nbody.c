#include <math.h>
#include <stdio.h>

enum { N = 5 };
static double x[N] = {0, 5, 0, -19, 0};
static double y[N] = {0, 0, 9.5, 0, -30};
static double z[N] = {0, 0.1, -0.4, 0.2, 0.5};
static double vx[N] = {0, 0, -2.04, 0, 1.15};
static double vy[N] = {0, 2.81, 0, -1.44, 0};
static double vz[N] = {0, 0.02, 0.01, -0.01, 0.03};
static const double mass[N] = {39.5, 0.04, 0.011, 0.002, 0.002};

int main(void) {
    int steps = 1200000;
    double dt = 0.01;
    for (int step = 0; step < steps; step++) {
        for (int i = 0; i < N - 1; i++) {
            for (int j = i + 1; j < N; j++) {
                double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
                double d2 = dx * dx + dy * dy + dz * dz;
                double pull = dt / (d2 * sqrt(d2));
                vx[i] -= dx * mass[j] * pull;
                vy[i] -= dy * mass[j] * pull;
                vz[i] -= dz * mass[j] * pull;
                vx[j] += dx * mass[i] * pull;
                vy[j] += dy * mass[i] * pull;
                vz[j] += dz * mass[i] * pull;
            }
        }
        for (int i = 0; i < N; i++) {
            x[i] += dt * vx[i];
            y[i] += dt * vy[i];
            z[i] += dt * vz[i];
        }
    }

    double energy = 0;
    for (int i = 0; i < N; i++) {
        energy += mass[i] * (vx[i] * vx[i] + vy[i] * vy[i] + vz[i] * vz[i]) / 2;
        for (int j = i + 1; j < N; j++) {
            double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
            energy -= mass[i] * mass[j] / sqrt(dx * dx + dy * dy + dz * dz);
        }
    }
    printf("%.9g %.9g\n", energy, x[1]);
}
