#include <stdio.h>

static int gcd(int a, int b) {
    while (b != 0) {
        int r = a % b;
        a = b;
        b = r;
    }
    return a;
}

int main(void) {
    int n = 2500;
    int count = 0;
    for (int i = 1; i <= n; i++)
        for (int j = 1; j <= i; j++) count += gcd(i, j) == 1;
    printf("%d\n", count);
}
