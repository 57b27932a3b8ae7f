heap_sort <- function(a) {
  sift <- function(root, end) {
    while (2 * root <= end) {
      child <- 2 * root
      if (child < end && a[child] < a[child + 1]) child <- child + 1
      if (a[root] >= a[child]) break
      a[c(root, child)] <<- a[c(child, root)]
      root <- child
    }
  }
  n <- length(a)
  for (start in (n %/% 2):1) sift(start, n)
  for (end in n:2) {
    top <- a[1]; a[1] <- a[end]; a[end] <- top
    sift(1, end - 1)
  }
  a
}
heap_sort((1:25)^2 %% 23)
