seq(1, 5, by = 0)
