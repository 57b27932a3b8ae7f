m <- matrix(c(1, 2, 3, NA, 5, 6), 2)
apply(m, 1, sum); apply(m, 2, max); apply(m, 1, mean, na.rm = TRUE); apply(m, 1, rev); apply(m, 2, function(x) x * 2)
apply(m, c(1, 2), function(x) x + 1); apply(m > 2, 1, paste, collapse = "", sep = "")[1]; apply(m, MARGIN = 2, FUN = length)
apply(matrix(5), c(1, 2), sqrt)
