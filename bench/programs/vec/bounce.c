#include <stdio.h>

static void reflect(long *position, long *velocity, int axis, long size) {
    if (position[axis] < 0 || position[axis] > size) velocity[axis] = -velocity[axis];
}

static void advance(long *position, long *velocity, long size) {
    for (int axis = 0; axis < 3; axis++) position[axis] += velocity[axis];
    reflect(position, velocity, 0, size);
    reflect(position, velocity, 1, size);
    reflect(position, velocity, 2, size);
}

static long dot(const long *a, const long *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

int main(void) {
    long n = 30000000;
    long position[3] = {10, 20, 30}, velocity[3] = {3, -7, 11}, total = 0;
    for (long step = 0; step < n; step++) {
        advance(position, velocity, 1000);
        long d = dot(position, velocity);
        total += d * d % 1000;
    }
    printf("%ld %ld %ld %ld\n", position[0], position[1], position[2], total);
}
