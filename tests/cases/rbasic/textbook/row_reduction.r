rref <- function(m) {
  row <- 1
  for (column in seq_len(ncol(m))) {
    if (row > nrow(m)) break
    pivot <- which.max(abs(m[row:nrow(m), column])) + row - 1
    if (abs(m[pivot, column]) < 1e-12) next
    m[c(row, pivot), ] <- m[c(pivot, row), ]
    m[row, ] <- m[row, ] / m[row, column]
    for (other in (1:nrow(m))[-row]) m[other, ] <- m[other, ] - m[other, column] * m[row, ]
    row <- row + 1
  }
  round(m, 10)
}
a <- rbind(c(2, 1, -1), c(-3, -1, 2), c(-2, 1, 2))
rref(cbind(a, c(8, -11, -3))); rref(cbind(a, diag(3)))[, 4:6]; rref(matrix(1:12, 3))
