numbers <- function(rows, columns) matrix((seq_len(rows * columns) * 37) %% 101 - 50, rows)
check <- function(m) c(dim(m), sum(m * seq_along(m) %% 13))
check(numbers(40, 30) %*% numbers(30, 50)); check(numbers(301, 523) %*% numbers(523, 617))
check(numbers(700, 300) %*% numbers(300, 1)); check(numbers(1, 300) %*% numbers(300, 700))
check(numbers(2500, 40) %*% numbers(40, 90)); check(numbers(20, 2500) %*% numbers(2500, 30))
a <- numbers(200, 200); a[3, 5] <- NA
sum(is.na(a %*% matrix(0, 200, 200)))
