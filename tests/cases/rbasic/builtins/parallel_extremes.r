pmin(1:4, 2); pmax(1:4, c(3, 0)); pmin(c(1, NA), 0); pmax(c(1, NA, NA), c(NA, 2, NA), na.rm = TRUE)
pmax(1:3, 3:1, 2.5); pmin(numeric(0), 1); pmax(matrix(-2:1, 2), 0); pmin(c("b", "d"), "c"); pmin(5)
