n = 9689;
m = 2^n - 1;
s = 4;
for (i = 3, n, s = (s * s + m - 2) % m);
print(s);
print(m % 1000000007);
