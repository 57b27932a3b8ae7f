n = 250000;
target = 2 * 10^(2 * n);
x = 2 * 10^n;
y = (x + target \ x) \ 2;
while (y < x, x = y; y = (x + target \ x) \ 2);
print(x);
