determinant <- function(m) {
  if (!is.matrix(m)) return(m)
  total <- 0
  for (j in 1:ncol(m)) total <- total + (-1)^(j + 1) * m[1, j] * determinant(m[-1, -j])
  total
}
determinant(matrix(c(2, 0, 1, 3, -1, 4, 0, 2, 5, 1, 1, 0, 3, 2, -2, 6), 4))
determinant(outer(1:5, 0:4, "^"))
