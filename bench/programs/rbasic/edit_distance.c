#include <stdio.h>
#include <stdlib.h>

static long seed = 7;

static void randomise(int len, int *s) {
    for (int i = 0; i < len; i++) {
        seed = seed * 16807 % 2147483647;
        s[i] = seed % 4;
    }
}

static int min(int a, int b) { return a < b ? a : b; }

static int distance(int len, const int *a, const int *b) {
    int(*d)[len + 1] = malloc((len + 1) * sizeof *d);
    for (int i = 0; i <= len; i++) d[i][0] = d[0][i] = i;
    for (int i = 0; i < len; i++) {
        for (int j = 0; j < len; j++) {
            int cost = a[i] != b[j];
            d[i + 1][j + 1] = min(min(d[i][j + 1] + 1, d[i + 1][j] + 1), d[i][j] + cost);
        }
    }
    int result = d[len][len];
    free(d);
    return result;
}

int main(void) {
    int n = 600;
    int rounds = 150;
    int a[n], b[n], total = 0;
    for (int r = 0; r < rounds; r++) {
        randomise(n, a);
        randomise(n, b);
        total += distance(n, a, b);
    }
    printf("%d\n", total);
}
