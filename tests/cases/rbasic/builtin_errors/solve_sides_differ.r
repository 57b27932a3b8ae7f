solve(diag(2), 1:3)
