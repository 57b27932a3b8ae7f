sample(3, 1, prob = c(1, -1, 1))
