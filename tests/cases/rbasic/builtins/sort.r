sort(c(3, 1, NA, 2)); sort(c(3, 1, 2), decreasing = TRUE); sort(c(3, 1, 2), TRUE); sort(numeric(0))
sort(c(2, NA, 1), na.last = TRUE); sort(c(2, NA, 1), decreasing = TRUE, na.last = FALSE)
sort(c("pear", "Apple", "fig", NA, "", "figs", "abcdefghz", "abcdefgha")); sort(c(TRUE, FALSE, TRUE))
sort(c(Inf, -1, -Inf, 0)); sort(matrix(4:1, 2)); sort(c("b", "a"), decreasing = TRUE)
