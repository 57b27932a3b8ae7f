#!/usr/bin/env Rscript
1:30; c(a = 1.5, bb = NA); print(pi, digits = 3); print("a", quote = FALSE); character(0)
cat(1, "a", TRUE, NULL, 2.50, "\n"); cat("a", "b", sep = ""); cat("\n"); writeLines(c("x", "y")); write(1:7, "")
matrix(c(1.5, NA, 3, 4), 2); matrix(letters[1:4], 2); matrix(list(1, "a", 1:3, NULL), 2)
str(1:3); str("a"); str(list(a = 1, b = list(c = "x"))); summary(c(1, 2, 3, 10))
options(digits = 3); pi * 100; options(scipen = 10); 1e-8; 1e12
