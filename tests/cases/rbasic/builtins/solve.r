a <- matrix(c(2, 1, 1, 3), 2)
solve(a); solve(a, c(3, 5)); is.matrix(solve(a, c(3, 5))); solve(a, matrix(1:4, 2)); solve(4); solve(matrix(c(0, 1, 1, 0), 2))
round(solve(1 / (outer(1:4, 1:4, "+") - 1))); solve(diag(c(1e-10, 1e10)), tol = 0); solve(a, c(0, 0))
