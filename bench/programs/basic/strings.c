#include <stdio.h>
#include <string.h>

int main(void) {
    long n = 1000000;
    long total = 0, palindromes = 0;
    for (long k = 1; k <= n; k++) {
        char digits[24], reversed[24] = "", label[32] = "ID-";
        int len = snprintf(digits, sizeof digits, "%ld", k);
        for (int i = 0; i < len; i++) {
            memmove(reversed + 1, reversed, strlen(reversed) + 1);
            reversed[0] = digits[i];
            strcat(label, (char[]){digits[i] + 17, 0});
        }
        palindromes += strcmp(reversed, digits) == 0;
        total += strlen(label) + label[strlen(label) - 1];
    }
    printf("%ld %ld\n", palindromes, total);
}
