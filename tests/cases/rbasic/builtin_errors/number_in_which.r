which(1)
