vector("numeric", 2); vector("character", 1); vector("logical", 2); vector("integer"); vector("logical")
as.vector(matrix(1:4, 2)); as.vector("a"); isTRUE(TRUE); isTRUE(NA); isTRUE(c(TRUE, TRUE)); isTRUE(1)
