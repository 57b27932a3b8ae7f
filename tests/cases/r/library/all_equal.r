#!/usr/bin/env Rscript
all.equal(list(a = 1), list(b = 2)); all.equal(list(1, 2), list(1, 3)); all.equal(list(1), list(1, 2)); all.equal(list(a = 1), list(2))
all.equal(list(a = "x", b = list(c = 1)), list(a = "y", b = list(c = 2))); all.equal(list(a = 1, b = 2), list(a = 2))
all.equal(c(a = 1), 1); all.equal(1, c(a = 1)); all.equal(c(a = 1, b = 2), c(x = 1, y = 3)); all.equal(c(a = 1), 1, check.names = FALSE)
all.equal(c("a", "b"), "c"); all.equal(c(TRUE, TRUE), FALSE); all.equal(TRUE, 1); all.equal("a", 1); all.equal(1, "a"); all.equal(1:2, 1)
all.equal(matrix(1:4, 2), matrix(c(1, 2, 3, 5), 2)); all.equal(table(1:2), table(c(1, 2))); isTRUE(all.equal(diag(2), c(1, 0, 0, 1)))
all.equal(list(1, NULL), list(1 + 1e-10, NULL)); isTRUE(all.equal(sum, max)); isTRUE(all.equal(NULL, 1)); all.equal(c(a = 1), 1, check.attributes = FALSE)
all.equal(factor(c("a", "b")), factor(c("b", "a"))); all.equal(list(a = 1), list(b = 1), check.attributes = FALSE)
all.equal(list(a = 1), list(a = 2), check.names = FALSE)
