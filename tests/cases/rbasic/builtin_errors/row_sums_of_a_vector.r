rowSums(1:3)
