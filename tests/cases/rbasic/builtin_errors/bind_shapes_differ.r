cbind(diag(2), diag(3))
