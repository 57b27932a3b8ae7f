n <- 501
u <- sin(pi * seq(0, 1, length.out = n))^8
for (step in 1:300) u[2:(n - 1)] <- u[2:(n - 1)] + 0.4 * (u[1:(n - 2)] - 2 * u[2:(n - 1)] + u[3:n])
max(u); sum(u); u[c(100, 200)]
