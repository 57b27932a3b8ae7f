make_fibonacci <- function() {
  known <- c(1, 1)
  fibonacci <- function(n) {
    if (!is.na(known[n])) return(known[n])
    value <- fibonacci(n - 1) + fibonacci(n - 2)
    known[n] <<- value
    value
  }
  fibonacci
}
fibonacci <- make_fibonacci()
fibonacci(70); sapply(1:10, fibonacci); fibonacci(40) / fibonacci(39)
format(fibonacci(50), big.mark = ",")
