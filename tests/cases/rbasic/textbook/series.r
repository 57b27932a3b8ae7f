k <- 0:20
sum(1 / factorial(k)); sum((-1)^k / factorial(2 * k + 1)); tail(4 * cumsum((-1)^(0:9999) / (2 * 0:9999 + 1)), 2)
2 * prod(4 * (1:1000)^2 / (4 * (1:1000)^2 - 1)); cumprod(1 / 1:6)
print(sum(1 / 1:100000) - log(100000), digits = 10)
