paste(1, 2, sep = 0)
