# Distributions: the density (d), the distribution function (p), the quantiles (q) and samples (r).

.logged <- function(p, is_log) if (is_log) log(p) else p
.unlogged <- function(log_p, is_log) if (is_log) log_p else exp(log_p)
# The probability to the left that a call of a quantile function means.
.left <- function(p, lower.tail, log.p) {
  if (log.p) p <- exp(p)
  p[p < 0 | p > 1] <- NaN
  if (lower.tail) p else 1 - p
}
# `count * log(x)`, which is 0 where the count is.
.times.log <- function(count, x) ifelse(count == 0 & !is.na(x), 0, count * log(pmax(x, 0)))
.where <- function(is_inside, log_density) ifelse(is_inside & !is.na(log_density) | is.na(is_inside), log_density, -Inf)
# The least x from `low` to `high` at which `cdf(x, ...)` reaches each probability, by bisection.
.invert <- function(cdf, low, high, is_whole, p, ...) {
  one <- function(p, low, high, ...) {
    if (is.na(p) || is.na(cdf(1, ...))) return(p + cdf(1, ...))
    if (p == 0 || p == 1) return(as.numeric(if (p == 0) low else high))
    if (is_whole) p <- p * (1 - 64 * .Machine$double.eps)
    below <- if (is_whole || low < 0) -1 else low
    above <- 1
    while (cdf(below, ...) >= p && below > low) below <- below * 2
    while (cdf(above, ...) < p && above < high) above <- above * 2
    repeat {
      middle <- if (is_whole) (below + above) %/% 2 else (below + above) / 2
      if (middle <= below || middle >= above) return(above)
      if (cdf(middle, ...) < p) below <- middle else above <- middle
    }
  }
  if (length(p) == 0) numeric() else mapply(one, p, low, high, ...)
}

dnorm <- function(x, mean = 0, sd = 1, log = FALSE) {
  z <- (x - mean) / sd
  if (log) -(0.918938533204672742 + 0.5 * z * z + base::log(sd)) else 0.398942280401432678 * exp(-0.5 * z * z) / sd
}
pnorm <- function(q, mean = 0, sd = 1, lower.tail = TRUE, log.p = FALSE) .logged(.pnorm((q - mean) / sd, lower.tail), log.p)
qnorm <- function(p, mean = 0, sd = 1, lower.tail = TRUE, log.p = FALSE) mean + sd * .qnorm(if (log.p) exp(p) else p, lower.tail)
dlnorm <- function(x, meanlog = 0, sdlog = 1, log = FALSE) {
  .unlogged(.where(x > 0, dnorm(base::log(abs(x)), meanlog, sdlog, TRUE) - base::log(abs(x))), log)
}
plnorm <- function(q, meanlog = 0, sdlog = 1, ...) pnorm(log(pmax(q, 0)), meanlog, sdlog, ...)
qlnorm <- function(p, meanlog = 0, sdlog = 1, ...) exp(qnorm(p, meanlog, sdlog, ...))
rlnorm <- function(n, meanlog = 0, sdlog = 1) exp(rnorm(n, meanlog, sdlog))
dunif <- function(x, min = 0, max = 1, log = FALSE) .logged((x >= min & x <= max) / (max - min), log)
punif <- function(q, min = 0, max = 1, lower.tail = TRUE, log.p = FALSE) {
  .logged(pmin(pmax((if (lower.tail) q - min else max - q) / (max - min), 0), 1), log.p)
}
qunif <- function(p, min = 0, max = 1, lower.tail = TRUE, log.p = FALSE) min + (max - min) * .left(p, lower.tail, log.p)
dexp <- function(x, rate = 1, log = FALSE) if (log) .where(x >= 0, base::log(rate) - x * rate) else (x >= 0) * rate * exp(-abs(x) * rate)
pexp <- function(q, rate = 1, lower.tail = TRUE, log.p = FALSE) {
  if (lower.tail) .logged(-expm1(-pmax(q, 0) * rate), log.p) else .unlogged(-pmax(q, 0) * rate, log.p)
}
qexp <- function(p, rate = 1, lower.tail = TRUE, log.p = FALSE) -log1p(-.left(p, lower.tail, log.p)) / rate
dweibull <- function(x, shape, scale = 1, log = FALSE) {
  .unlogged(.where(x >= 0, base::log(shape / scale) + .times.log(shape - 1 + 0 * x, x / scale) - abs(x / scale)^shape), log)
}
pweibull <- function(q, shape, scale = 1, ...) pexp(pmax(q / scale, 0)^shape, 1, ...)
qweibull <- function(p, shape, scale = 1, ...) scale * qexp(p, 1, ...)^(1 / shape)
rweibull <- function(n, shape, scale = 1) scale * (-log(runif(n)))^(1 / shape)
dlogis <- function(x, location = 0, scale = 1, log = FALSE) .logged(1 / (4 * scale * cosh((x - location) / (2 * scale))^2), log)
plogis <- function(q, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  .logged(1 / (1 + exp((if (lower.tail) location - q else q - location) / scale)), log.p)
}
qlogis <- function(p, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  p <- .left(p, lower.tail, log.p)
  location + scale * log(p / (1 - p))
}
rlogis <- function(n, location = 0, scale = 1) qlogis(runif(n), location, scale)
dcauchy <- function(x, location = 0, scale = 1, log = FALSE) .logged(1 / (pi * scale * (1 + ((x - location) / scale)^2)), log)
pcauchy <- function(q, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  .logged(atan2(scale, if (lower.tail) location - q else q - location) / pi, log.p)
}
qcauchy <- function(p, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  p <- .left(p, lower.tail, log.p)
  location - scale * cospi(p) / sinpi(p)
}
rcauchy <- function(n, location = 0, scale = 1) location + scale * tan(pi * runif(n))

dgamma <- function(x, shape, rate = 1, scale = 1 / rate, log = FALSE) {
  .unlogged(.where(x >= 0, .times.log(shape - 1 + 0 * x, x / scale) - x / scale - lgamma(shape) - base::log(scale)), log)
}
pgamma <- function(q, shape, rate = 1, scale = 1 / rate, lower.tail = TRUE, log.p = FALSE) {
  .logged(.pgamma(q / scale, shape, lower.tail), log.p)
}
qgamma <- function(p, shape, rate = 1, scale = 1 / rate, lower.tail = TRUE, log.p = FALSE) {
  scale * .invert(pgamma, 0, Inf, FALSE, .left(p, lower.tail, log.p), shape)
}
rgamma <- function(n, shape, rate = 1, scale = 1 / rate) .rgamma(n, shape, scale)
dchisq <- function(x, df, log = FALSE) dgamma(x, df / 2, 0.5, log = log)
pchisq <- function(q, df, lower.tail = TRUE, log.p = FALSE) pgamma(q, df / 2, 0.5, 2, lower.tail, log.p)
qchisq <- function(p, df, lower.tail = TRUE, log.p = FALSE) qgamma(p, df / 2, 0.5, 2, lower.tail, log.p)
rchisq <- function(n, df) .rgamma(n, df / 2, 2)
dbeta <- function(x, shape1, shape2, log = FALSE) {
  kernel <- .times.log(shape1 - 1 + 0 * x, x) + .times.log(shape2 - 1 + 0 * x, 1 - x)
  .unlogged(.where(x >= 0 & x <= 1 & shape1 + shape2 > 0, kernel - lbeta(shape1, shape2)), log)
}
pbeta <- function(q, shape1, shape2, lower.tail = TRUE, log.p = FALSE) {
  .logged(if (lower.tail) .pbeta(q, shape1, shape2) else .pbeta(1 - q, shape2, shape1), log.p)
}
qbeta <- function(p, shape1, shape2, lower.tail = TRUE, log.p = FALSE) .invert(.pbeta, 0, 1, FALSE, .left(p, lower.tail, log.p), shape1, shape2)
dt <- function(x, df, log = FALSE) {
  if (identical(df, Inf)) return(dnorm(x, log = log))
  .unlogged(-(df + 1) / 2 * log1p(x * x / df) - base::log(df) / 2 - lbeta(0.5, df / 2), log)
}
pt <- function(q, df, lower.tail = TRUE, log.p = FALSE) {
  beyond <- .pbeta(df / (df + q * q), pmin(df, 1e6) / 2, 0.5) / 2
  beyond <- ifelse(df + 0 * beyond >= 1e6 | df == Inf, pnorm(-abs(q)), beyond)
  .logged(ifelse((q > 0) == lower.tail & df > 0, 1 - beyond, beyond), log.p)
}
qt <- function(p, df, lower.tail = TRUE, log.p = FALSE) {
  p <- .left(p, TRUE, log.p)
  sign(if (lower.tail) 0.5 - p else p - 0.5) * .invert(pt, -Inf, Inf, FALSE, pmin(p, 1 - p), df)
}
rt <- function(n, df) vapply(rep_len(df, n), function(df) rnorm(1) / sqrt(rchisq(1, df) / df), 0)
df <- function(x, df1, df2, log = FALSE) {
  .logged(dbeta(df1 * x / (df1 * abs(x) + df2), df1 / 2, df2 / 2) * df1 * df2 / (df1 * abs(x) + df2)^2, log)
}
pf <- function(q, df1, df2, lower.tail = TRUE, log.p = FALSE) pbeta(df2 / (df2 + df1 * pmax(q, 0)), df2 / 2, df1 / 2, !lower.tail, log.p)
qf <- function(p, df1, df2, lower.tail = TRUE, log.p = FALSE) .invert(pf, 0, Inf, FALSE, .left(p, lower.tail, log.p), df1, df2)
rf <- function(n, df1, df2) mapply(function(df1, df2) (rchisq(1, df1) / df1) / (rchisq(1, df2) / df2), rep_len(df1, n), rep_len(df2, n))

dbinom <- function(x, size, prob, log = FALSE) {
  every <- 0 * (x + size + prob)
  kernel <- lchoose(size, round(x)) + .times.log(x + every, prob) + .times.log(size - x + every, 1 - prob)
  .unlogged(.where(x >= 0 & x <= size & x + every == round(x), kernel), log)
}
pbinom <- function(q, size, prob, lower.tail = TRUE, log.p = FALSE) {
  q <- floor(q + 1e-7) + 0 * (size + prob)
  inside <- pbeta(prob, pmax(q + 1, 1), pmax(size - q, 1), !lower.tail)
  .logged(ifelse(q < 0, 1 - lower.tail, ifelse(q >= size, 0 + lower.tail, inside)), log.p)
}
qbinom <- function(p, size, prob, lower.tail = TRUE, log.p = FALSE) .invert(pbinom, 0, size, TRUE, .left(p, lower.tail, log.p), size, prob)
dpois <- function(x, lambda, log = FALSE) {
  x <- x + 0 * lambda
  .unlogged(.where(x >= 0 & x == round(x), .times.log(x, lambda) - lambda - lgamma(abs(x) + 1)), log)
}
ppois <- function(q, lambda, lower.tail = TRUE, log.p = FALSE) .logged(.pgamma(lambda, pmax(floor(q + 1e-7) + 1, 0), !lower.tail), log.p)
qpois <- function(p, lambda, lower.tail = TRUE, log.p = FALSE) .invert(ppois, 0, Inf, TRUE, .left(p, lower.tail, log.p), lambda)
dnbinom <- function(x, size, prob, log = FALSE) .logged(dbinom(x, pmax(x, 0) + size - 1, 1 - prob) * prob, log)
pnbinom <- function(q, size, prob, lower.tail = TRUE, log.p = FALSE) pbeta(prob * (q >= 0), size, floor(abs(q) + 1e-7) + 1, lower.tail, log.p)
qnbinom <- function(p, size, prob, lower.tail = TRUE, log.p = FALSE) .invert(pnbinom, 0, Inf, TRUE, .left(p, lower.tail, log.p), size, prob)
dgeom <- function(x, prob, log = FALSE) .logged((x >= 0 & x == round(x)) * prob * (1 - prob)^abs(x), log)
pgeom <- function(q, prob, ...) pexp(floor(q + 1e-7) + 1, -log1p(-prob), ...)
qgeom <- function(p, prob, lower.tail = TRUE, log.p = FALSE) .invert(pgeom, 0, Inf, TRUE, .left(p, lower.tail, log.p), prob)
dhyper <- function(x, m, n, k, log = FALSE) .unlogged(lchoose(m, x) + lchoose(n, k - x) - lchoose(m + n, k), log)
phyper <- function(q, m, n, k, lower.tail = TRUE, log.p = FALSE) {
  .logged(mapply(function(q, m, n, k) min(1, sum(dhyper(0:k, m, n, k)[(0:k <= q) == lower.tail])), q, m, n, k), log.p)
}
qhyper <- function(p, m, n, k, lower.tail = TRUE, log.p = FALSE) {
  .invert(phyper, pmax(0, k - n), pmin(k, m), TRUE, .left(p, lower.tail, log.p), m, n, k)
}
