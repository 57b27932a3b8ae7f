search <- function(table, wanted, low = 1, high = length(table)) {
  if (low > high) return(NA)
  middle <- floor((low + high) / 2)
  if (table[middle] == wanted) middle
  else if (table[middle] < wanted) search(table, wanted, middle + 1, high)
  else search(table, wanted, low, middle - 1)
}
squares <- (1:100)^2
for (wanted in c(1, 2025, 50, 10000)) {
  at <- search(squares, wanted)
  cat(wanted, if (is.na(at)) "is absent" else paste("is at", at), "\n")
}
