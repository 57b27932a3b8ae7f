#include <math.h>
#include <stdio.h>

enum { N = 5000, D = 12 };

int main(void) {
    static double data[N][D], label[N], w[D];
    for (int d = 0; d < D; d++)
        for (int i = 0; i < N; i++) data[i][d] = sin(pow(d * N + i + 1, 2));
    for (int i = 0; i < N; i++) label[i] = data[i][0] + data[i][1] > data[i][2];
    for (int epoch = 0; epoch < 300; epoch++) {
        for (int i = 0; i < N; i++) {
            double score = 0;
            for (int d = 0; d < D; d++) score += w[d] * data[i][d];
            double step = 0.01 * (1 / (1 + exp(-score)) - label[i]);
            for (int d = 0; d < D; d++) w[d] -= step * data[i][d];
        }
    }
    printf("%.3f %.3f %.3f\n", w[0], w[1], w[2]);
}
