#include <stdio.h>

int main(void) {
    int n = 60;
    double x[n], total = 0;
    for (int k = 1; k <= 30000; k++) {
        for (int i = 0; i < n; i++) x[i] = (i + 1) * k % 1009;
        for (int i = 0; i < n - 1; i++) {
            int least = i;
            for (int j = i + 1; j < n; j++)
                if (x[j] < x[least]) least = j;
            double t = x[i];
            x[i] = x[least];
            x[least] = t;
        }
        total += x[0] + x[1] + x[2];
    }
    printf("%.0f\n", total);
}
