#include <stdio.h>
#include <stdlib.h>

int main(void) {
    long n = 100000;
    long rounds = 3000;
    double *x = malloc(n * sizeof *x), *kept = malloc(n * sizeof *kept);
    for (long i = 0; i < n; i++) x[i] = (i + 1) * 7919 % 1009;
    double check = 0, sum = 0;
    long count = 0;
    for (long r = 1; r <= rounds; r++) {
        double low = 500 + r % 10;
        count = 0;
        for (long i = 0; i < n; i++) {
            kept[count] = x[i];
            count += x[i] > low;
        }
        check += count + kept[r % 100];
    }
    for (long i = 0; i < count; i++) sum += kept[i];
    printf("%.0f %.0f\n", check, sum);
}
