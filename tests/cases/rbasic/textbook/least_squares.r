x <- c(1, 2, 3, 4, 5, 6, 7, 8); y <- c(2.3, 4.1, 5.8, 8.4, 9.9, 12.2, 13.8, 16.5)
design <- cbind(1, x)
beta <- solve(t(design) %*% design) %*% t(design) %*% y
residuals <- y - design %*% beta
cat("intercept", format(beta[1], digits = 3), "slope", format(beta[2], digits = 4), "\n")
1 - sum(residuals^2) / sum((y - mean(y))^2); var(x, y) / (sd(x) * sd(y))
