matrix(0, -1, 2)
