import numpy as np

n = 100000
rounds = 3000
x = np.arange(1, n + 1) / n
y = 1 - x * x
check = 0.0
for r in range(1, rounds + 1):
    z = (x * 2.5 + y) * (x - y) + y * r
    check += z[r % n]
print(check, z.sum())
