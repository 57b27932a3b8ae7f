# Random numbers that are made from those of other distributions, which they draw in R's order.

# `draw` for each of the numbers that `n` asks for, with its parameters recycled.
.each.draw <- function(n, draw, ...) {
  if (length(n) != 1) n <- length(n)
  as.numeric(do.call(mapply, c(list(draw), lapply(list(...), rep_len, n))))
}
rlnorm <- function(n, meanlog = 0, sdlog = 1) exp(rnorm(n, meanlog, sdlog))
rweibull <- function(n, shape, scale = 1) {
  u <- runif(n)
  .valid(shape > 0 & scale >= 0, rep_len(scale, length(u)) * (-log(u))^(1 / rep_len(shape, length(u))))
}
rlogis <- function(n, location = 0, scale = 1) .placed(qlogis(runif(n)), location, scale)
rcauchy <- function(n, location = 0, scale = 1) .valid(scale >= 0, .placed(tan(pi * runif(n)), location, scale))
.placed <- function(x, location, scale) rep_len(location, length(x)) + rep_len(scale, length(x)) * x
rgamma <- function(n, shape, rate = 1, scale = 1 / rate) .rgamma(n, shape, scale)
rchisq <- function(n, df) .rgamma(n, df / 2, 2)
.mean.square <- function(df) if (isTRUE(df == Inf)) 1 else rchisq(1, df) / df
rt <- function(n, df) .each.draw(n, function(df) rnorm(1) / sqrt(.mean.square(df)), df)
rf <- function(n, df1, df2) .each.draw(n, function(df1, df2) .mean.square(df1) / .mean.square(df2), df1, df2)
rnbinom <- function(n, size, prob, mu) {
  scale <- if (missing(mu)) (1 - prob) / prob else mu / size
  one <- function(size, scale) if (isTRUE(scale == 0)) 0L else rpois(1, rgamma(1, size, scale = scale))
  counts <- .each.draw(n, one, size, scale)
  if (missing(mu)) as.integer(counts) else counts
}
rmultinom <- function(n, size, prob) {
  if (!all(is.finite(prob))) stop("NA in probability vector")
  if (any(prob < 0)) stop("negative probability")
  if (all(prob == 0)) stop("no positive probabilities")
  shares <- prob / sum(prob)
  counts <- matrix(0L, length(prob), n, dimnames = list(names(prob), NULL))
  for (column in seq_len(n)) {
    left <- as.integer(size)
    for (at in seq_along(shares)) {
      chance <- shares[[at]] / sum(shares[at:length(shares)])
      counts[at, column] <- if (chance < 1) rbinom(1, left, chance) else left
      left <- left - counts[at, column]
      if (left == 0) break
    }
  }
  counts
}
# Cheng's algorithms BB and BC (1978).
rbeta <- function(n, shape1, shape2) .each.draw(n, .beta.variate, shape1, shape2)
.beta.variate <- function(shape1, shape2) {
  if (!is.finite(shape1 + shape2) || min(shape1, shape2) <= 0) .refuse("'rbeta' with a shape that is not positive and finite")
  small <- min(shape1, shape2)
  large <- max(shape1, shape2)
  total <- small + large
  own <- if (small > 1) small else large
  other <- if (small > 1) large else small
  spread <- if (small > 1) sqrt((total - 2) / (2 * small * large - total)) else 1 / small
  repeat {
    u <- runif(2)
    v <- spread * log(u[1] / (1 - u[1]))
    w <- min(own * exp(v), .Machine$double.xmax)
    if (total * log(total / (other + w)) + (own + 1 / spread) * v - log(4) >= log(u[1]^2 * u[2])) break
  }
  (if ((shape1 == small) == (small > 1)) w else other) / (other + w)
}
# By inversion. R has another method where the mode is 10 or more from the least value.
rhyper <- function(nn, m, n, k) as.integer(.each.draw(nn, .hypergeometric.variate, round(m), round(n), round(k)))
.hypergeometric.variate <- function(m, n, k) {
  if (!is.finite(m + n + k) || min(m, n, k) < 0 || k > m + n) return(NA)
  few <- min(m, n)
  many <- max(m, n)
  taken <- min(k, m + n - k)
  values <- max(0, taken - many):min(few, taken)
  if (floor((taken + 1) * (few + 1) / (m + n + 2)) - values[1] >= 10) .refuse("'rhyper' with so large a mean")
  count <- if (length(values) == 1) values else values[sum(cumsum(dhyper(values, few, many, taken)) < runif(1)) + 1]
  if (2 * k >= m + n) count <- few - count
  if (m > n) k - count else count
}
jitter <- function(x, factor = 1, amount = NULL) {
  if (length(x) == 0) return(x)
  if (!is.numeric(x)) stop("'x' must be numeric")
  ends <- range(x[is.finite(x)])
  span <- c(diff(ends), abs(ends[1]), 1)
  span <- span[span != 0][1]
  if (is.null(amount)) {
    distinct <- unique(sort(round(x, 3 - floor(log10(span)))))
    amount <- factor / 5 * abs(if (length(distinct) > 1) min(diff(distinct)) else if (distinct != 0) distinct / 10 else span / 10)
  } else if (amount == 0) {
    amount <- factor * (span / 50)
  }
  x + runif(length(x), -amount, amount)
}
