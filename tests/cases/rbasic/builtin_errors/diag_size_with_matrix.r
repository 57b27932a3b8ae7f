diag(diag(2), 3)
