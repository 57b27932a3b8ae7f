x <- c(1, 2)
x[c(TRUE, FALSE, FALSE, FALSE)] <- 9
x
y <- c(1, 2)
y[c(FALSE, FALSE, FALSE)] <- 9
y
y[rep(FALSE, 4)] <- numeric(0)
y
