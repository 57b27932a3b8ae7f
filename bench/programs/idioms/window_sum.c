#include <stdio.h>
#include <string.h>

enum { N = 60 };

int main(void) {
    static int g[N][N], h[N][N];
    int total = 0;
    for (int j = 0; j < N; j++)
        for (int i = 0; i < N; i++) g[i][j] = (j * N + i + 1) * 7919 % 11 < 4;
    for (int t = 0; t < 500; t++) {
        memcpy(h, g, sizeof g);
        for (int i = 1; i < N - 1; i++) {
            for (int j = 1; j < N - 1; j++) {
                int k = -g[i][j];
                for (int a = i - 1; a <= i + 1; a++)
                    for (int b = j - 1; b <= j + 1; b++) k += g[a][b];
                h[i][j] = k == 3 || (k == 2 && g[i][j]);
            }
        }
        memcpy(g, h, sizeof g);
    }
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) total += g[i][j];
    printf("%d\n", total);
}
