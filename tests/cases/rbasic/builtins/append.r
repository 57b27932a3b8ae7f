append(1:3, 9); append(1:3, 8:9, after = 1); append(1:3, 0, 0); append(1:2, "a", after = 7)
append(c(), 1); append(TRUE, c())
