#include <stdio.h>

static int grid[9][9];

static int fits(int i, int j, int digit) {
    for (int k = 0; k < 9; k++)
        if (grid[i][k] == digit || grid[k][j] == digit) return 0;
    for (int k = 0; k < 9; k++)
        if (grid[i / 3 * 3 + k / 3][j / 3 * 3 + k % 3] == digit) return 0;
    return 1;
}

static long count(int cell) {
    if (cell == 81) return 1;
    long total = 0;
    for (int digit = 1, i = cell / 9, j = cell % 9; digit <= 9; digit++) {
        if (fits(i, j, digit)) {
            grid[i][j] = digit;
            total += count(cell + 1);
            grid[i][j] = 0;
        }
    }
    return total;
}

int main(void) {
    long total = 0;
    for (int i = 0; i < 5; i++)
        for (int j = 0; j < 9; j++) grid[i][j] = (j + 3 * i + i / 3) % 9 + 1;
    for (int k = 0; k < 10; k++) total += count(45);
    printf("%ld\n", total);
}
