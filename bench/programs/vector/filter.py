import numpy as np

n = 100000
rounds = 3000
x = (np.arange(1, n + 1) * 7919 % 1009).astype(float)
check = 0.0
for r in range(1, rounds + 1):
    kept = x[x > 500 + r % 10]
    check += len(kept) + kept[r % 100]
print(check, kept.sum())
