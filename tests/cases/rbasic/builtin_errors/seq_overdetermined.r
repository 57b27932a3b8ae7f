seq(1, 5, by = 1, length.out = 3)
