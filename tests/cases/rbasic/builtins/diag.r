diag(2); diag(c(1, 2, 3)); diag(5, 2); diag(1:2, 2, 3); diag(nrow = 2); diag(matrix(1:6, 2)); diag(1); dim(diag(0))
diag(matrix(c("a", "b", "c", "d"), 2)); diag(matrix(7))
