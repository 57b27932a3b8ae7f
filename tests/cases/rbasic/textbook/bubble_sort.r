bubble_sort <- function(x) {
  n <- length(x)
  repeat {
    swapped <- FALSE
    for (i in seq_len(n - 1)) {
      if (x[i] > x[i + 1]) {
        x[c(i, i + 1)] <- x[c(i + 1, i)]
        swapped <- TRUE
      }
    }
    if (!swapped) return(x)
  }
}
data <- (1:30 * 17) %% 31
bubble_sort(data)
all(bubble_sort(data) == sort(data))
