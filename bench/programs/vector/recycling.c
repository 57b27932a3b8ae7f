#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 100000;
    long rounds = 3000;
    double *x = malloc(n * sizeof *x), *z = malloc(n * sizeof *z);
    const double weights[4] = {0.5, 1.5, 2.5, 3.5}, signs[2] = {1, -1};
    for (long i = 0; i < n; i++) x[i] = (i + 1.0) / n;
    double check = 0, sum = 0;
    for (long r = 1; r <= rounds; r++) {
        for (long i = 0; i < n; i += 4)
            for (int k = 0; k < 4; k++) z[i + k] = x[i + k] * weights[k] + signs[k % 2] * r;
        check += z[r % n];
    }
    for (long i = 0; i < n; i++) sum += z[i];
    printf("%.9g %.9g\n", check, sum);
}
