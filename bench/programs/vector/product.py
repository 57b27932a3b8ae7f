import numpy as np

n = 1000
rounds = 10
b = (np.arange(1, n * n + 1) * 7919 % 1009 / (504 * n)).reshape(n, n)
a = b.T.copy()
for _ in range(rounds):
    b = a @ b
print(b[0, 1], b.sum())
