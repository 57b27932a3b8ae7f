#include <stdio.h>

int main(void) {
    int n = 800;
    long total = 0;
    for (int row = 0; row < n; row++) {
        double ci = 2.0 * row / n - 1;
        for (int col = 0; col < n; col++) {
            double cr = 2.0 * col / n - 1.5, zr = 0, zi = 0;
            int k = 0;
            while (k < 100 && zr * zr + zi * zi <= 4) {
                double next_zr = zr * zr - zi * zi + cr;
                zi = 2 * zr * zi + ci;
                zr = next_zr;
                k++;
            }
            total += k;
        }
    }
    printf("%ld\n", total);
}
