solve(matrix(0, 0, 0))
