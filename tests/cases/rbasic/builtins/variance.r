var(c(2, 4, 4, 5)); var(1); var(c(1, NA, 3)); var(c(1, NA, 3), na.rm = TRUE); var(rep(0.1, 7))
var(1:4, c(2, 4, 5, 9)); var(c(1, 2, NA, 5), c(NA, 1, 2, 7), na.rm = TRUE); var(1e9 + 1:3)
var(matrix(c(1, 2, 4, 7, 5, 1), 3)); var(matrix(c(1, 2, 4, 7, 5, 1), 3), 1:3)
sd(c(2, 4, 4, 5)); sd(1); sd(c(1, NA, 3), na.rm = TRUE); sd(matrix(1:4, 2)); sd(c(TRUE, FALSE))
