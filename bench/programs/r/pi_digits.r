#!/usr/bin/env Rscript
# The digits of pi by Gibbons's spigot, on natural numbers kept as vectors of digits in base 10^7,
# the least significant first.

base <- 1e7

# a * x + b * y, which must not be negative.
combine <- function(a, x, b = 0, y = 0) {
  size <- max(length(x), length(y)) + 1L
  digits <- a * c(x, numeric(size - length(x))) + b * c(y, numeric(size - length(y)))
  carry <- 0
  for (i in seq_len(size)) {
    sum <- digits[[i]] + carry
    carry <- sum %/% base
    digits[[i]] <- sum - carry * base
  }
  while (size > 1L && digits[[size]] == 0) size <- size - 1L
  digits[seq_len(size)]
}

is_less <- function(x, y) {
  if (length(x) != length(y)) return(length(x) < length(y))
  for (i in length(x):1) if (x[[i]] != y[[i]]) return(x[[i]] < y[[i]])
  FALSE
}

# The whole part of (times * numerator + gained - spent) / denominator.
digit_at <- function(state, times) {
  above <- combine(times, state$numerator, 1, state$gained)
  digit <- 0
  while (!is_less(above, combine(digit + 1, state$denominator, 1, state$spent))) digit <- digit + 1
  digit
}

pi_digits <- function(count) {
  state <- list(numerator = 1, gained = 0, spent = 0, denominator = 1)
  digits <- character()
  k <- 0
  while (length(digits) < count) {
    k <- k + 1
    odd <- 2 * k + 1
    state$gained <- combine(odd, state$gained, 2 * odd, state$numerator)
    state$spent <- combine(odd, state$spent)
    state$denominator <- combine(odd, state$denominator)
    state$numerator <- combine(k, state$numerator)
    digit <- digit_at(state, 3)
    if (digit == digit_at(state, 4)) {
      digits[[length(digits) + 1L]] <- as.character(digit)
      state$spent <- combine(10, state$spent, 10 * digit, state$denominator)
      state$gained <- combine(10, state$gained)
      state$numerator <- combine(10, state$numerator)
    }
  }
  digits
}

digits <- pi_digits(400)
for (end in seq(10, length(digits), by = 10)) {
  cat(paste(digits[(end - 9):end], collapse = ""), "\t:", end, "\n", sep = "")
}
