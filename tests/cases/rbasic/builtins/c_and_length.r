c(1, 2, c(3, 4)); c(TRUE, 2); c(1.5, "a", FALSE); c(); c(c(), 1); c(NA, 1); c(NA, "a")
c(numeric(0), character(0)); c(matrix(1:4, 2), 5); c(1/3, "x")
length(1:5); length(c()); length("abc"); length(NA); length(matrix(0, 2, 3))
