moves <- 0
hanoi <- function(n, from = "A", to = "C", via = "B") {
  if (n == 0) return(invisible(NULL))
  hanoi(n - 1, from, via, to)
  moves <<- moves + 1
  cat("disc ", n, ": ", from, " -> ", to, "\n", sep = "")
  hanoi(n - 1, via, to, from)
}
hanoi(3)
moves
