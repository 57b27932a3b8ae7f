# Whole numbers that are close together are counted, and other numbers are sorted.
k <- c(3, NA, -1, 3, 0, NaN, -1, 2, 0, 3)
for (x in list(k, k * 1e6, k / 7, k * 2^31, as.integer(k), c("b", NA, "A", "b", "a", NA, "A", "B", "a", "b"))) {
  for (down in c(FALSE, TRUE)) {
    for (missing in c(TRUE, FALSE, NA)) cat(order(x, decreasing = down, na.last = missing), "| ")
    cat("\n")
  }
  cat(order(1:10 %% 2, x), "|", order(x, -(1:10), na.last = NA), "|", sort(x), "|", unique(x), "\n")
}
print(order(c(-2147483648, 2147483647, Inf, -Inf, 0)))
print(order(c(2147483647, -2147483648, 0), decreasing = TRUE))
print(order(numeric(0)))
print(order(c(NA, NA)))
str(unique(c(2L, 2L, 1L)))
str(unique(c(2L, 2L)))
str(unique(integer(0)))
str(unique(character(0)))
str(unique(c(a = 0, b = -0, c = 0.5)))
print(unique(matrix(c(1, 1, 2, 2), 2)))
n <- 70000
x <- (1:n * 7919) %% 5003
for (key in list(x, x / 3, paste0("k", x))) {
  o <- order(key)
  cat(o[c(1, 2, n)], identical(key[o], sort(key)), length(unique(key)), "\n")
}
