distance <- function(a, b) {
  d <- matrix(0, nchar(a) + 1, nchar(b) + 1)
  d[, 1] <- 0:nchar(a)
  d[1, ] <- 0:nchar(b)
  for (i in seq_len(nchar(a))) for (j in seq_len(nchar(b))) {
    cost <- substr(a, i, i) != substr(b, j, j)
    d[i + 1, j + 1] <- min(d[i, j + 1] + 1, d[i + 1, j] + 1, d[i, j] + cost)
  }
  d[nrow(d), ncol(d)]
}
distance("kitten", "sitting"); distance("", "abc"); distance("intention", "execution")
