identical(c(1, 2), c(1, 2)); identical(c(1, 2), c(1, 3)); identical(1, TRUE); identical(1, "1")
identical(c(1, NA), c(1, NA)); identical(0, -0); identical(c(1, 2), matrix(c(1, 2))); identical(c(), c())
identical(numeric(0), character(0)); identical(sum, sum); identical(sum, prod); identical("a", c("a", "a"))
