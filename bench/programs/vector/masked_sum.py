import numpy as np

n = 100000
rounds = 3000
x = (np.arange(1, n + 1) * 7919 % 1009).astype(float)
y = np.arange(1, n + 1) / n
total = 0.0
for r in range(1, rounds + 1):
    low = 200 + r % 100
    total += (x * y)[(x > low) & (y < 0.9)].sum()
print(total)
