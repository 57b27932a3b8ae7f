#include <stdio.h>
#include <stdlib.h>

typedef struct {
    long x, y, z;
} Vec;

static void stir(Vec *v, const Vec *by) {
    *v = (Vec){(v->x * 31 + by->x) % 1009, (v->y * 31 + by->y) % 1009, (v->z * 31 + by->z) % 1009};
}

static Vec cross(Vec a, Vec b) {
    return (Vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static long dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

int main(void) {
    long n = 10000000;
    Vec a = {1, 2, 3}, b = {5, 7, 11}, c = {13, 17, 19};
    long total = 0;
    for (long i = 0; i < n; i++) {
        stir(&a, &b);
        stir(&b, &c);
        stir(&c, &a);
        total += labs(dot(cross(a, b), c)) / 1000;
    }
    printf("%ld %ld %ld %ld\n", a.x, a.y, a.z, total);
}
