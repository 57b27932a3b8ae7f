place <- function(columns, n) {
  row <- length(columns) + 1
  if (row > n) return(1)
  total <- 0
  for (column in 1:n) {
    if (column %in% columns || any(abs(columns - column) == row - seq_along(columns))) next
    total <- total + place(c(columns, column), n)
  }
  total
}
sapply(1:7, function(n) place(integer(0), n))
