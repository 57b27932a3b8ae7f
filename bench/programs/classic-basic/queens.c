#include <stdio.h>
#include <stdlib.h>

static int q[21];

static int safe(int r) {
    for (int i = 1; i < r; i++)
        if (q[i] == q[r] || abs(q[i] - q[r]) == r - i) return 0;
    return 1;
}

int main(void) {
    int n = 12;
    int solutions = 0;
    for (int r = 1; r > 0;) {
        if (++q[r] > n) {
            r--;
        } else if (safe(r)) {
            if (r == n) solutions++;
            else q[++r] = 0;
        }
    }
    printf("%d\n", solutions);
}
