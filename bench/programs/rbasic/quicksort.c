#include <stdio.h>
#include <stdlib.h>

static void quicksort(long *a, long lo, long hi) {
    long pivot = a[(lo + hi) / 2], i = lo, j = hi;
    while (i <= j) {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) j--;
        if (i <= j) {
            long held = a[i];
            a[i++] = a[j];
            a[j--] = held;
        }
    }
    if (lo < j) quicksort(a, lo, j);
    if (i < hi) quicksort(a, i, hi);
}

int main(void) {
    long n = 1000000;
    long *a = malloc(n * sizeof *a), seed = 42, check = 0;
    for (long i = 0; i < n; i++) a[i] = seed = seed * 16807 % 2147483647;
    quicksort(a, 0, n - 1);
    for (long i = 0; i < n; i++) check = (check * 31 + a[i]) % 1000000007;
    printf("%ld %ld %ld\n", a[0], a[n - 1], check);
}
