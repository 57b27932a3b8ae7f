#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long rows = 200000, columns = 20;
    double *m = malloc(rows * columns * sizeof *m), s = 0;
    for (long j = 0; j < columns; j++)
        for (long i = 0; i < rows; i++) m[i * columns + j] = (j * rows + i + 1) * 7919 % 1009;
    for (int k = 0; k < 5; k++) {
        for (long i = 0; i < rows; i++) {
            double *row = m + i * columns, most = row[0], squares = 0, sum = 0;
            for (long j = 0; j < columns; j++) {
                if (row[j] > most) most = row[j];
                squares += row[j] * row[j];
                sum += row[j];
            }
            s += most + squares + sum;
        }
    }
    printf("%.5e\n", s);
}
