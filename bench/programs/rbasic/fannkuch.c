#include <stdio.h>

int main(void) {
    int n = 10;
    int perm[n], turns[n], q[n];
    for (int i = 0; i < n; i++) perm[i] = i, turns[i] = 0;
    int most = 0, checksum = 0;
    for (int sign = 1;; sign = -sign) {
        for (int i = 0; i < n; i++) q[i] = perm[i];
        int flips = 0;
        for (; q[0] != 0; flips++) {
            for (int lo = 0, hi = q[0]; lo < hi; lo++, hi--) {
                int held = q[lo];
                q[lo] = q[hi];
                q[hi] = held;
            }
        }
        if (flips > most) most = flips;
        checksum += sign * flips;

        for (int k = 1;; k++) {
            int first = perm[0];
            for (int i = 0; i < k; i++) perm[i] = perm[i + 1];
            perm[k] = first;
            if (++turns[k] <= k) break;
            if (k == n - 1) {
                printf("%d %d\n", checksum, most);
                return 0;
            }
            turns[k] = 0;
        }
    }
}
