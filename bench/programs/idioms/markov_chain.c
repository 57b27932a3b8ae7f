#include <stdio.h>

int main(void) {
    double p[4][4] = {{.5, .25, .125, .125}, {.125, .375, .25, .25}, {.25, .125, .5, .125}, {.125, .25, .125, .5}};
    long seed = 1, visits[4] = {0};
    for (int t = 0, state = 0; t < 5000000; t++) {
        seed = seed * 16807 % 2147483647;
        double u = seed / 2147483647.0, *row = p[state], sum = row[0];
        for (state = 0; sum < u;) sum += row[++state];
        visits[state]++;
    }
    printf("%ld %ld %ld %ld\n", visits[0], visits[1], visits[2], visits[3]);
}
