#!/usr/bin/env Rscript
# Strings of each length up to where a key holds them and beyond, with some that share a start or an end.
alphabet <- paste(letters[1:18], collapse = "")
blotted <- function(size) paste0(substring(alphabet, 1, 1:size - 1), "X", substring(alphabet, 1:size + 1, size))
words <- c(substring(alphabet, 1, 0:18), strrep("a", 2:9), unlist(lapply(1:18, blotted)), "é", NA, "NA")
many <- c(rep(words, 3), paste0("w", 1:5000), rev(words))
length(unique(many)); sum(duplicated(many)); identical(match(words, many), seq_along(words)); which(!duplicated(many, fromLast = TRUE))[5001:5003]
numbers <- c(1:40 / 8, 0, -0, NA, NaN, 40:1 / 4)
match(numbers[-(43:44)], numbers)[39:46]; match(numbers, rev(numbers))[41:44]; sum(duplicated(numbers)); length(unique(numbers))
rank(c(b = 2, a = 1, c = 2, d = NA)); rank(c("x", "a", "x"), ties.method = "max"); rank(numeric(0))
median(c(5L, 1L, 3L)); median((1:3000 * 7) %% 3001); median(c(NA, 1, 4), TRUE); median(numeric(0))
table(c(Inf, NaN, 2, 2)); factor(c(0.3, 0.1 + 0.2, NA))
make.unique(c("a", "a", "a.1", "a", "b")); make.names(c("", "X"), unique = TRUE)
setdiff(list(a = 1, b = 2), 1)
dist(matrix(c(1, 4, 9, 2, 2, 7), 3), "manhattan"); upper.tri(matrix(0, 2, 3), TRUE); lower.tri(matrix(0, 3, 2))
gregexpr("(é)(b)?", "aébéb", perl = TRUE)[[1]]
match(c(-21:21, 0.5, NA, 2^31, -2^31), c(20:-20, 3)); match(c(1:20, 2^31 - 1), c(2^31 - 1:20))
adist(c(a = "kitten", b = "", c = NA), c("sitting", "é")); dist(matrix(c(1, 4, 9, 2, 2, 7), 3), "maximum")
