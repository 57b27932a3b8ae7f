x <- (1:200)^2
sum(x[seq(200, 3, by = -7)])
for (j in seq(3, 20, 4)) cat(j, "")
for (j in seq(5, -6, by = -5)) cat(j, "")
cat("\n")
inner <- 2:199
x[inner] <- x[inner - 1] + x[inner + 1]
sum(x)
almost <- inner
almost[100] <- 7
sum(x[almost])
prime <- rep(TRUE, 200)
for (i in 2:14) prime[seq(i * i, 200, by = i)] <- FALSE
sum(prime)
m <- matrix(1:4800, 60)
m[2:59, 2:79] <- m[1:58, 2:79] + m[3:60, 3:80] * 2
sum(m * 1:4800)
dim(m[, 3:9] - 1)
x[x > 5000] <- 0
x[x > 100] <- x[x > 100] / 2
sum(x)
