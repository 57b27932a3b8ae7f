merge_runs <- function(a, b) {
  out <- numeric(length(a) + length(b))
  i <- 1; j <- 1
  for (k in seq_along(out)) {
    if (j > length(b) || (i <= length(a) && a[i] <= b[j])) {
      out[k] <- a[i]; i <- i + 1
    } else {
      out[k] <- b[j]; j <- j + 1
    }
  }
  out
}
merge_sort <- function(x) {
  if (length(x) < 2) return(x)
  half <- length(x) %/% 2
  merge_runs(merge_sort(x[1:half]), merge_sort(x[-(1:half)]))
}
merge_sort(c(38, 27, 43, 3, 9, 82, 10, -1.5))
