matrix(0, 1e9, 1e9)
