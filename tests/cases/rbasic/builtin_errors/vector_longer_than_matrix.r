diag(2) * 1:8
