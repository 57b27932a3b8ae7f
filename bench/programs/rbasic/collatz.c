#include <stdio.h>

static int chain(long k) {
    int steps = 0;
    for (; k != 1; steps++) k = k % 2 == 0 ? k / 2 : 3 * k + 1;
    return steps;
}

int main(void) {
    int n = 400000;
    int best = 0, start = 1;
    for (int i = 1; i <= n; i++) {
        int steps = chain(i);
        if (steps > best) best = steps, start = i;
    }
    printf("%d %d\n", start, best);
}
