#include <math.h>
#include <stdio.h>

int main(void) {
    double p[3] = {1, 0, 0}, v[3] = {0, 1, 0.1};
    for (int i = 0; i < 3000000; i++) {
        double r = sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
        for (int k = 0; k < 3; k++) {
            v[k] += 0.001 * (-p[k] / (r * r * r));
            p[k] += 0.001 * v[k];
        }
    }
    printf("%.4f %.4f %.4f\n", p[0], p[1], p[2]);
}
