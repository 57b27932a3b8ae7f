#include <stdio.h>

int main(void) {
    int n = 4000;
    double x[n], s = 0;
    for (int i = 0; i < n; i++) x[i] = (i + 1) * 7919 % 4001;
    for (int i = 1; i < n; i++) {
        for (int j = 0; j < n - i; j++) {
            if (x[j] > x[j + 1]) {
                double t = x[j];
                x[j] = x[j + 1];
                x[j + 1] = t;
            }
        }
    }
    for (int i = 0; i < 10; i++) s += x[i];
    printf("%.0f\n", s);
}
