sample(3, 4)
