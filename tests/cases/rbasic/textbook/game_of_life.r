n <- 6
board <- matrix(0, n, n)
board[cbind(c(1, 2, 3, 3, 3), c(2, 3, 1, 2, 3))] <- 1
up <- c(n, 1:(n - 1)); down <- c(2:n, 1)
for (generation in 1:8) {
  columns <- board + board[up, ] + board[down, ]
  neighbours <- columns + columns[, up] + columns[, down] - board
  board <- (neighbours == 3 | (board == 1 & neighbours == 2)) * 1
}
cat(apply(ifelse(board == 1, "#", "."), 1, paste, collapse = ""), sep = "\n")
