solve(matrix(1:6, 2))
