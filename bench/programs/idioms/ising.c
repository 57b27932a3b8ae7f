#include <math.h>
#include <stdio.h>

enum { N = 32 };
static long seed = 1;

static double uniform(void) {
    seed = seed * 16807 % 2147483647;
    return seed / 2147483647.0;
}

int main(void) {
    int spin[N][N], total = 0;
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) spin[i][j] = 1;
    for (int t = 0; t < 3000000; t++) {
        int i = ceil(uniform() * N) - 1, j = ceil(uniform() * N) - 1;
        int around = spin[(i + N - 1) % N][j] + spin[(i + 1) % N][j] + spin[i][(j + N - 1) % N] + spin[i][(j + 1) % N];
        int change = 2 * spin[i][j] * around;
        if (change <= 0 || uniform() < exp(-change / 2.5)) spin[i][j] = -spin[i][j];
    }
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) total += spin[i][j];
    printf("%d\n", total);
}
