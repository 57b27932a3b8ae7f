#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int capacity = 500;
    long *best = calloc(capacity + 1, sizeof *best);
    for (long item = 1; item <= 200000; item++) {
        long weight = item * 37 % 91 + 1, worth = item * 7919 % 10007;
        for (int room = capacity; room >= weight; room--)
            if (best[room - weight] + worth > best[room]) best[room] = best[room - weight] + worth;
    }
    printf("%ld\n", best[capacity]);
}
