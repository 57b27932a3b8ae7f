#include <stdio.h>

int main(void) {
    double m[2][2] = {{0.9, 0.2}, {0.1, 0.8}}, v[2] = {1, 0};
    for (int i = 0; i < 5000000; i++) {
        double first = m[0][0] * v[0] + m[0][1] * v[1];
        v[1] = m[1][0] * v[0] + m[1][1] * v[1];
        v[0] = first;
    }
    printf("%.4f %.4f\n", v[0], v[1]);
}
