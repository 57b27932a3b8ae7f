to_base <- function(n, base = 2) {
  symbols <- c(0:9, "A", "B", "C", "D", "E", "F")
  text <- ""
  repeat {
    text <- paste0(symbols[n %% base + 1], text)
    n <- n %/% base
    if (n == 0) break
  }
  text
}
to_base(37); to_base(48879, base = 16); to_base(0)
roman <- function(n) {
  values <- c(1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1)
  signs <- c("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I")
  counts <- integer(length(values))
  for (i in seq_along(values)) { counts[i] <- n %/% values[i]; n <- n %% values[i] }
  paste(rep(signs, counts), collapse = "")
}
sapply(c(4, 1994, 3888), roman)
