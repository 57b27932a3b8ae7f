diag(2)[3, 1]
