h <- function(x, y = 1) {
  for (j in 1:3) {
    if (j == 2) kept <- function(z) z + j + x
    x <- x + 1
  }
  kept(y)
}
for (i in 1:40) cat(h(1), "")
cat("\n")
