sapply(1:3, function(x) x^2); sapply(1:3, function(x) c(x, -x)); sapply(c("a", "bb"), nchar); sapply(1:2, is.na)
sapply(1:2, function(x, y) x + y, 10); sapply(c(1.26, 2.34), round, digits = 1); sapply(1:2, "sqrt")
sapply(1:2, function(x) if (x == 1) "a" else 2); sapply(1:2, "-", 1); sapply(FUN = abs, X = -1)
sapply("a", toupper, USE.NAMES = FALSE); length(sapply(c(), abs)); sapply(1:2, function(a, b) a - b, a = 10)
