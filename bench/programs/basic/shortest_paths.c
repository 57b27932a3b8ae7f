#include <math.h>
#include <stdio.h>

static double d[501][501];

int main(void) {
    int n = 500;
    double s = 0;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= n; j++) d[i][j] = 1.5 + fabs(sin(i * 7.0 + j * j)) * 100;
    for (int k = 1; k <= n; k++)
        for (int i = 1; i <= n; i++)
            for (int j = 1; j <= n; j++)
                if (d[i][k] + d[k][j] < d[i][j]) d[i][j] = d[i][k] + d[k][j];
    for (int i = 1; i <= n; i++) s += d[1][i];
    printf("%d\n", (int)s);
}
