matrix(1:2, nrow = 0)
