#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int n = 200;
    int rounds = 700;
    int(*a)[n + 2] = calloc(n + 2, sizeof *a), (*b)[n + 2] = calloc(n + 2, sizeof *b);
    long seed = 42, total = 0;
    for (int i = 1; i <= n; i++) {
        for (int j = 1; j <= n; j++) {
            seed = seed * 16807 % 2147483647;
            a[i][j] = seed < 800000000;
        }
    }
    for (int g = 0; g < rounds; g++) {
        for (int i = 1; i <= n; i++) {
            for (int j = 1; j <= n; j++) {
                int c = a[i - 1][j - 1] + a[i - 1][j] + a[i - 1][j + 1] + a[i][j - 1] +
                        a[i][j + 1] + a[i + 1][j - 1] + a[i + 1][j] + a[i + 1][j + 1];
                b[i][j] = c == 3 || (c == 2 && a[i][j] == 1);
            }
        }
        for (int i = 1; i <= n; i++)
            for (int j = 1; j <= n; j++) total += a[i][j] = b[i][j];
    }
    printf("%ld\n", total);
}
