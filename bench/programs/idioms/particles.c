#include <math.h>
#include <stdio.h>

enum { N = 20 };

int main(void) {
    double position[N][3], velocity[N][3] = {0}, energy = 0;
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < N; i++) position[i][k] = 10 * sin(pow(k * N + i + 1, 2));
    for (int step = 0; step < 20000; step++) {
        for (int i = 0; i < N; i++) {
            for (int j = i + 1; j < N; j++) {
                double d[3];
                for (int k = 0; k < 3; k++) d[k] = position[j][k] - position[i][k];
                double r = sqrt(d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + 1);
                for (int k = 0; k < 3; k++) {
                    double pull = 0.0001 * d[k] / (r * r * r);
                    velocity[i][k] += pull;
                    velocity[j][k] -= pull;
                }
            }
        }
        for (int i = 0; i < N; i++)
            for (int k = 0; k < 3; k++) position[i][k] += 0.0001 * velocity[i][k];
    }
    for (int i = 0; i < N; i++)
        for (int k = 0; k < 3; k++) energy += velocity[i][k] * velocity[i][k];
    printf("%.4f\n", energy);
}
