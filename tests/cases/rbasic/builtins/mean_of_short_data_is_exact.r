x <- c(0.1, 0.2, 0.3)
x[x >= mean(x)]; mean(rep(0.1, 3)) == 0.1
