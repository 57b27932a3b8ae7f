mean(1:4); mean(c(TRUE, FALSE)); mean(numeric(0)); mean(c(1, NA)); mean(c(1, NA, 3), na.rm = TRUE)
mean(c(1, 2, 3, 100, 4), trim = 0.2); mean(c(1, 2, 9, 100), 0.5); mean(matrix(1:6, 2))
median(c(3, 1, 2)); median(c(4, 1, 3, 2)); median(7); median(numeric(0)); median(c(1, NA))
median(c(5, NA, 1), na.rm = TRUE); median((1:5001 * 7919) %% 1009); median(sin(1:5000))
