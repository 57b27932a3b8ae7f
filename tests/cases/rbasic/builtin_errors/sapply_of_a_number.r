sapply(1:2, 5)
