cumsum(1:5); cumsum(c(1, NA, 2)); cumsum(c(TRUE, TRUE)); cumsum(numeric(0)); cumsum(matrix(1:4, 2))
cumprod(1:6); cumprod(c(2, NA, 0))
cummin(c(3, 4, 1, NA, 0)); cummax(c(-1, 2, 0, 5))
