cat(1, sep = 0)
