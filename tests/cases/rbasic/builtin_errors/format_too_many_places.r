format(1.5, nsmall = 30)
