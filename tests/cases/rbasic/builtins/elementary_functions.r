x <- c(-1, 0, 0.5, 1, 10, Inf, NA)
sqrt(x); exp(x); log(x); log2(x); log10(x); sin(x); cos(x); tan(x); asin(x); acos(x); atan(x)
log(8, 2); log(1000, 10) == 3; log(81, base = 3); log(c(4, 9), c(2, 3)); log(base = 2, x = 32); log(2, 1)
atan2(1, -1); atan2(c(0, 1, -1), 0); atan2(x = 1, y = 2); sqrt(matrix(c(1, 4, 9, 16), 2)); exp(TRUE)
