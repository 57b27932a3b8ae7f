#include <stdio.h>
#include <stdlib.h>

static long place(int *columns, int r, int n) {
    if (r == n) return 1;
    long total = 0;
    for (int q = 1; q <= n; q++) {
        int i = 0;
        while (i < r && columns[i] != q && abs(columns[i] - q) != r - i) i++;
        if (i < r) continue;
        columns[r] = q;
        total += place(columns, r + 1, n);
    }
    return total;
}

int main(void) {
    int columns[11];
    printf("%ld\n", place(columns, 0, 11));
}
