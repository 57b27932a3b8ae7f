a <- matrix(c(4, 1, 2, 1, 3, 0, 2, 0, 5), 3)
v <- rep(1, 3)
for (i in 1:200) { v <- a %*% v; v <- v / sqrt(sum(v^2)) }
t(v); t(v) %*% a %*% v
