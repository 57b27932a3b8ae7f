#include <math.h>
#include <stdio.h>

int main(void) {
    int n = 50, rounds = 300000, state[n];
    double x[n], total = 0, least = INFINITY, most = 0;
    for (int i = 0; i < n; i++) x[i] = sqrt(i + 1), state[i] = (i + 1) * 101;
    for (int b = 0; b < rounds; b++) {
        double mean = 0;
        for (int i = 0; i < n; i++) {
            state[i] = (state[i] * 75 + 74) % 65537;
            mean += x[state[i] % n];
        }
        total += mean /= n;
        if (mean < least) least = mean;
        if (mean > most) most = mean;
    }
    printf("%.4f %.4f %.4f\n", total / rounds, least, most);
}
