order(c(3, 1, 2)); order(c(2, 1, 2, 1)); order(c(2, 1, 2, 1), decreasing = TRUE); order(c(0, -0, 0))
order(c(2, NA, 1)); order(c(2, NA, 1), decreasing = TRUE); order(c(2, NA, 1), na.last = FALSE)
order(c(2, NA, 1), na.last = NA); order(c(1, 1, 2, 2), c(9, 8, 7, 6)); order(c("b", "a", "b"), c(3, 5, 1))
order(c(1, 1, 2), -c(1, 2, 3)); order(numeric(0)); order(c(TRUE, FALSE)); order(c(-Inf, -2, Inf, -1))
