#!/usr/bin/env Rscript
c(NA^0, 1^NA, NA_real_^0); gaps <- c(NA, 2, 1); powers <- c(0, NA, NaN); gaps^powers
filter(c(1, 5, 3, 8, 2), rep(1 / 2, 2)); as.numeric(filter(1:5, 1:3, sides = 1)); filter(1:5, 1:3, circular = TRUE)[1:2]
round(filter(1:5, c(0.5, 0.2), "recursive", init = 1:2), 2)
tail(1:5, 1.5); diff(c(3, 1, 2, 1), 1.5); tail(array(1:4, c(2, 1, 2)), 1); diag(2, 2:1)
relist(1:3, list(a = 0, b = c(x = 0, y = 0))); nextn(c(13, 49))
x <- 1:2; mostattributes(x) <- list(names = "a", unit = "m"); x
scan(text = "a 1 b 2", what = list(name = "", size = 0), quiet = TRUE)
type.convert(c("1", "-"), "-", TRUE); mapply(c, "A", integer())
suppressWarnings(RNGversion("3.5.0")); set.seed(1); sample(5)
Reduce(max, list(), accumulate = TRUE);  apply(diag(2), 1, function(row) factor("z"))
dlnorm(1) == dnorm(0); dlnorm(c(-1, 0, 2), log = TRUE); qbirthday(); qbirthday(0.99, 1e6); combn(2, 0, identity)
