stopifnot(1 < 2, c(TRUE, NA))
