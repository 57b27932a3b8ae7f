#include <stdio.h>

int main(void) {
    long total = 0;
    for (int k = 1; k <= 100000; k++) {
        long row[32] = {1}, most = 0;
        int last = 20 + k % 10;
        for (int i = 1; i <= last; i++)
            for (int j = i; j > 0; j--) row[j] += row[j - 1];
        for (int j = 0; j <= last; j++)
            if (row[j] > most) most = row[j];
        total += most % 1000;
    }
    printf("%ld\n", total);
}
