any(c(FALSE, TRUE)); any(FALSE, NA); any(TRUE, NA); any(); any(NA, na.rm = TRUE); any(c(0, 2))
all(c(TRUE, TRUE)); all(TRUE, NA); all(NA, FALSE); all(logical(0)); all(NA, TRUE, na.rm = TRUE)
which(c(FALSE, TRUE, NA, TRUE)); which(logical(0)); which(FALSE); which(matrix(1:4, 2) > 2); which(NA)
which(matrix(c(1, 0, 0, 1, 1, 0), 2) == 1, arr.ind = TRUE); which(1:2 > 1, arr.ind = TRUE)
