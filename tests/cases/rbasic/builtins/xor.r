xor(c(TRUE, TRUE, FALSE, NA), c(TRUE, FALSE)); xor(2, 0); xor(logical(0), TRUE)
