diff(c(1, 4, 9, 16)); diff(1:10, lag = 3); diff((1:5)^3, differences = 2); diff(1); diff(c(1, NA, 3, 4))
diff(c(TRUE, FALSE)); diff(matrix(c(1, 3, 8, 2, 2, 9), 3)); diff(1:4, 2, 2)
