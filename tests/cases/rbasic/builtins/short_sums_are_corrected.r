sum(rep(1 / 6, 6)) == 1
sum(c(0.7, 0.2, 0.1)) == 1
sum(rep(0.01, 100)) == 1
x <- c(0.1, 0.2, 0.3, 5)
sum(x[x < 1] * 1) == 0.6
cumsum(rep(0.1, 10))[10] == 1
sum(c(1, Inf))
cumsum(c(1, Inf, 1, NA, 1))
