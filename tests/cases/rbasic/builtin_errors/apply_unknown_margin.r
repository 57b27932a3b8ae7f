apply(diag(2), 3, sum)
