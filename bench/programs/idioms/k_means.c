#include <math.h>
#include <stdio.h>
#include <string.h>

enum { N = 20000, K = 6, D = 4 };

int main(void) {
    static double points[N][D], centres[K][D];
    int counts[K];
    for (int d = 0; d < D; d++)
        for (int i = 0; i < N; i++) points[i][d] = sin(pow(d * N + i + 1, 2));
    memcpy(centres, points, sizeof centres);
    for (int step = 0; step < 60; step++) {
        double sums[K][D] = {0};
        memset(counts, 0, sizeof counts);
        for (int i = 0; i < N; i++) {
            int nearest = 0;
            double best = INFINITY;
            for (int c = 0; c < K; c++) {
                double distance = 0;
                for (int d = 0; d < D; d++) distance += pow(centres[c][d] - points[i][d], 2);
                if (distance < best) best = distance, nearest = c;
            }
            for (int d = 0; d < D; d++) sums[nearest][d] += points[i][d];
            counts[nearest]++;
        }
        for (int c = 0; c < K; c++)
            for (int d = 0; d < D; d++) centres[c][d] = sums[c][d] / counts[c];
    }
    for (int c = 0; c < K; c++) printf("%d ", counts[c]);
}
