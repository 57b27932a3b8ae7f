n = 200000;
a = 0; b = 1;
for (i = 1, n, c = a + b; a = b; b = c);
print(a);
