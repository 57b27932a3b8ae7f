first <- function(x, k) { y <- x[seq_len(k)]; z <<- y; 0 }
for (i in 1:30) { first(c(1L, 2L, 3L), 2); first(5L, 1); first(c(1L, 2L), 0) }
first(5L, 1); str(z)
first(5L, 0); str(z)
n <- 10; y <- numeric(10); y[3] <- 2
f <- function() head((n:1)[y > 1], -1)
for (i in 1:3) print(f())
