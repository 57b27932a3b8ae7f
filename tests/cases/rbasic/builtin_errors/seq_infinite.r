seq(1, Inf)
