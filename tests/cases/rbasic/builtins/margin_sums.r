m <- matrix(c(1, 2, NA, 4, 5, 6), 2)
rowSums(m); colSums(m); rowSums(m, na.rm = TRUE); colSums(m, na.rm = TRUE); colSums(m > 1); colSums(matrix(0, 0, 2))
rowMeans(m); rowMeans(m, na.rm = TRUE); colMeans(m, TRUE); colMeans(matrix(0, 0, 1))
