det(matrix(c(1, 3, 2, 4), 2)); det(diag(3)); det(matrix(c(0, 1, 1, 0), 2)); det(matrix(0, 2, 2))
det(outer(1:4, 0:3, "^")); det(matrix(0, 0, 0))
