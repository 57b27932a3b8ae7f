#!/usr/bin/env Rscript
for (count in c(-7, -4, -1, 0, 1, 2, 7)) str(list(head(1:5, count), tail(c(1.5, 2, 3, 4, 5), count), tail(letters[1:5], count)))
head(c(a = 1, b = 2), 1); tail(list(1, "a"), 1); head(letters); tail(matrix(1:6, 3), 1)
diff(c(1, 4, 9)); diff(c(1L, 4L, 9L)); diff(c(a = 1, b = 3)); diff(1:9, lag = 4); diff(numeric(0))
head.stack <- function(x, ...) "its own"
head(structure(1:3, class = "stack"), 2)
m <- matrix(1:6, 2)
apply(m, 1, sum); apply(m, 2, max); apply(m, 1, rev); apply(m, 2, paste, collapse = "-")
apply(m, 1, function(row) row[row > 3]); apply(m, 1, sum, simplify = FALSE); apply(m > 2, 2, which)
apply(m, 1, function(row) c(total = sum(row))); apply(m, 1, function(row) NULL); apply(matrix(0, 0, 2), 1, sum)
outer(c(a = 1, b = 2), 1:2); outer(1:2, 1:2, paste, sep = ":"); dim(outer(m, 1:4, "+"))
formatC(pi, 8, 3)
set.seed(1, sample.kind = "Rejection"); sample(5)
suppressWarnings(set.seed(1, sample.kind = "Rounding")); sample(10); sample(6, 4, TRUE)
