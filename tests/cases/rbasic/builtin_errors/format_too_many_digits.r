format(1.5, digits = 30)
