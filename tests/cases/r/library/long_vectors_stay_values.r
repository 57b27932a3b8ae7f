# Long vectors and strings share their elements, and a function writes its argument in place.
put <- function(v, i, new) { v[i] <- new; cat(x[1:3], "| "); v }
for (start in list(1:2000, 1:2000 / 2, rep(c(TRUE, FALSE), 1000), paste0("k", 1:2000))) {
  for (new in list(7L, 0.5, NA, "z")) {
    x <- rev(start)
    x <- put(x, 2, new)
    x <- put(x, c(3, 1, 3), c(new, x[9:10]))
    x <- put(x, c(TRUE, FALSE), new)
    x <- put(x, 2001, new)
    cat(typeof(x), length(x), x[1:4], "\n")
    both <- c(new, start, new)
    longer <- c(start, start[1])
    other <- c(start, start[2])
    cat(typeof(both), both[c(1, 2, 2002)], longer[2001], other[2001], length(start), "\n")
  }
  str(tail(start, -3))
  str(head(start, -1897))
}
cell <- function(m, i, j) { m[i, j] <- 1:2; if (j == 3) stop("late"); m }
m <- matrix(0L, 300, 3)
for (j in 1:3) try(m <- cell(m, c(2, 300), j), silent = TRUE)
print(m[c(1, 2, 300), ])
s <- strrep("я", 3000)
one <- paste("a", s, NA, character(0), 1.5, sep = "-")
other <- paste0(s, "b")
cat(nchar(c(s, one, other)), substr(one, 1, 3), substring(one, 3001), substring(other, 3000), "\n")
print(nchar(paste0(s, 1:2)))
