solve(matrix(1:9, 3))
