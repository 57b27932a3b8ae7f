sum(1:10); sum(1, 2:3, TRUE); sum(); sum(c()); sum(c(1, NA)); sum(c(1, NA), 2, na.rm = TRUE)
sum(c(TRUE, NA, TRUE), na.rm = TRUE); sum(c(TRUE, NA)); sum(Inf, -Inf); sum(matrix(1:4, 2)); sum(1/(1:5000))
prod(1:5); prod(2, c(3, 4)); prod(); prod(c(2, NA)); prod(c(2, NA), na.rm = TRUE); prod(1:200)
