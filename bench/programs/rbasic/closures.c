#include <stdio.h>

typedef struct Closure {
    double (*code)(const struct Closure *, double);
    double a, b;
    const struct Closure *f, *g;
} Closure;

static double call(const Closure *c, double x) { return c->code(c, x); }
static double linear(const Closure *c, double x) { return c->a * x + c->b; }
static double bell(const Closure *c, double x) { return 1 / (1 + x * x / c->a); }
static double compose(const Closure *c, double x) { return call(c->f, call(c->g, x)); }

static long count;
static long tick(void) { return ++count; }

static double integral(const Closure *f, int steps) {
    double s = 0;
    for (int i = 1; i <= steps; i++) {
        s += call(f, (double)i / steps);
        tick();
    }
    return s / steps;
}

int main(void) {
    int rounds = 300;
    double total = 0;
    for (int r = 1; r <= rounds; r++) {
        Closure outer = r % 2 == 0 ? (Closure){bell, r} : (Closure){linear, r, 1};
        Closure inner = r % 2 == 0 ? (Closure){linear, 2, r} : (Closure){bell, 2};
        total += integral(&(Closure){compose, .f = &outer, .g = &inner}, 100000);
    }
    printf("%.9g %ld\n", total, tick());
}
