n = 35000;
product = 1;
for (i = 2, n, product *= i);
print(product);
