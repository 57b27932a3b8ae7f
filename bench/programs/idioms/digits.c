#include <stdio.h>

int main(void) {
    int count = 0;
    for (int n = 1; n <= 2000000; n++) {
        int d[10], length = 0, cubes = 0, product = 1, is_palindrome = 1;
        for (int rest = n; rest > 0; rest /= 10) d[length++] = rest % 10;
        for (int i = 0; i < length; i++) {
            is_palindrome &= d[i] == d[length - 1 - i];
            cubes += d[i] * d[i] * d[i];
            product *= d[i];
        }
        count += is_palindrome || cubes == n || (product > 0 && n % product == 0);
    }
    printf("%d\n", count);
}
