#!/usr/bin/env Rscript
# Strings of each length up to where a key holds them and beyond, with some that share a start or an end.
words <- c(substring("abcdefghij", 1, 0:10), substring("abcdefghij", 2:10), "abcdXefg", "abcXefg", "é", NA, "NA")
many <- c(rep(words, 3), paste0("w", 1:5000), rev(words))
length(unique(many)); sum(duplicated(many)); match(rev(words), many); which(!duplicated(many, fromLast = TRUE))[5001:5003]
numbers <- c(1:40 / 8, 0, -0, NA, NaN, 40:1 / 4)
match(numbers[-(43:44)], numbers)[39:46]; match(numbers, rev(numbers))[41:44]; sum(duplicated(numbers)); length(unique(numbers))
rank(c(b = 2, a = 1, c = 2, d = NA)); rank(c("x", "a", "x"), ties.method = "max"); rank(numeric(0))
median(c(5L, 1L, 3L)); median((1:3000 * 7) %% 3001); median(c(NA, 1, 4), TRUE); median(numeric(0))
table(c(Inf, NaN, 2, 2)); factor(c(0.3, 0.1 + 0.2, NA))
make.unique(c("a", "a", "a.1", "a", "b")); make.names(c("", "X"), unique = TRUE)
setdiff(list(a = 1, b = 2), 1)
dist(matrix(c(1, 4, 9, 2, 2, 7), 3), "manhattan"); upper.tri(matrix(0, 2, 3), TRUE); lower.tri(matrix(0, 3, 2))
gregexpr("(é)(b)?", "aébéb", perl = TRUE)[[1]]
