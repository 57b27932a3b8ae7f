import numpy as np

n = 100000
rounds = 3000
x = np.arange(1, n + 1) / n
# Tiling once is faster than broadcasting over rows this short.
weights = np.tile([0.5, 1.5, 2.5, 3.5], n // 4)
signs = np.tile([1.0, -1.0], n // 2)
check = 0.0
for r in range(1, rounds + 1):
    z = x * weights + signs * r
    check += z[r % n]
print(check, z.sum())
