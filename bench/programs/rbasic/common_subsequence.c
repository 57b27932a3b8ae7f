#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int n = 1000;
    int a[n], b[n], total = 0;
    for (long i = 1; i <= n; i++) a[i - 1] = i * i * 7919 % 1009 % 4, b[i - 1] = i * i * 104729 % 1013 % 4;
    for (int r = 0; r < 40; r++) {
        int(*best)[n + 1] = calloc(n + 1, sizeof *best);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (a[i] == b[j]) best[i + 1][j + 1] = best[i][j] + 1;
                else best[i + 1][j + 1] = best[i][j + 1] > best[i + 1][j] ? best[i][j + 1] : best[i + 1][j];
            }
        }
        total += best[n][n];
        a[r] = 3 - a[r];
        free(best);
    }
    printf("%d\n", total);
}
