ifelse(c(TRUE, FALSE, NA), 1, 2); ifelse(1:4 > 2, c(10, 20), -(1:4)); ifelse(TRUE, 1:3, 0)
ifelse(c(0, 2), "yes", "no"); ifelse(TRUE, 1, "a"); ifelse(c(TRUE, FALSE), 1, "a")
ifelse(c(TRUE, FALSE), NA, 2); ifelse(matrix(1:4, 2) > 2, 1, 0); ifelse(c(TRUE, FALSE), TRUE, 0)
length(ifelse(logical(0), 1, 2)); ifelse(test = FALSE, no = 1, yes = 2)
