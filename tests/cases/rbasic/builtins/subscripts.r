x <- c(10, 20, 30, 40)
x[c(4, 1, 1)]; x[c(0, 2, 0)]; x[-1]; x[-c(1, 4, 1, 9)]; x[c(0, -2)]; x[-(1:4)]; x[-9]; x[0.5]; x[-1.9]; x[]; x[c()]
x[c(2, NA, 9)]; x[c(TRUE, NA)]; x[c(FALSE, TRUE, NA, TRUE)]; x[TRUE]; x[logical(0)]; x[c(rep(FALSE, 5), TRUE)]; x[1e10]
c("a", "b")[3:1]; c(TRUE, FALSE)[3]
m <- matrix(1:12, 3)
m[2, ]; m[, 3]; m[-1, -1]; m[c(TRUE, FALSE, TRUE), 2:3]; m[c(3, NA), 1:2]; m[1:2, c(NA, 1)]; m[, ]; m[5]; m[m > 9]; m[-(1:10)]
m[cbind(c(1, 3), c(2, 4))]; dim(m[0, ]); m[0, 1]; m[c(1, 1), 2]; is.matrix(m[1, 1:2]); m[2, -2]
