diag(2)[cbind(1, 3)]
