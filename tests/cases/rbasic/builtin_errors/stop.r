message("looking at ", 3, " values")
stop("the value ", 42, " is too large")
