import numpy as np

n = 100000
rounds = 3000
u = (np.arange(1, n + 1) * 7919 % 1009).astype(float)
for _ in range(rounds):
    u[1:-1] = 0.5 * u[1:-1] + 0.25 * (u[:-2] + u[2:])
print(u[n // 2 - 1], u.sum())
