# Distributions: the density (d), the distribution function (p) and the quantiles (q).

# `values`, with NaN wherever the parameters are not valid.
.valid <- function(is_valid, values) {
  if (all(is_valid, na.rm = TRUE) || length(values) == 0) return(values)
  warning("NaNs produced")
  replace(values, which(rep_len(!is_valid, length(values)) & (is.nan(values) | !is.na(values))), NaN)
}
# `values`, with `special` wherever `is_special` holds.
.except <- function(values, is_special, special) {
  if (!any(is_special, na.rm = TRUE)) return(values)
  at <- which(rep_len(is_special, length(values)))
  replace(values, at, rep_len(special, length(values))[at])
}
.check.size <- function(shapes) if (any(shapes > 1e12 & shapes < Inf, na.rm = TRUE)) .refuse("distribution with so large a parameter")
.is.chance <- function(p) p >= 0 & p <= 1
.is.count <- function(x) x >= 0 & x < Inf & abs(x - round(x)) <= 1e-7 * pmax(1, x)
# The count that is nearest to `x`, where `.is.count` says whether that is near enough.
.nearest <- function(x) round(pmin(abs(x), 2^53))
# `count * log(x)`, which is 0 where the count is.
.times.log <- function(count, x) .except(count * log(pmax(x, 0)), count == 0 & !is.na(x), 0)
# A density from its logarithm, which counts only where `is_inside`.
.density <- function(is_inside, logarithm, log) {
  logarithm <- .except(logarithm, !is_inside, -Inf)
  if (log) logarithm else exp(logarithm)
}
# A probability from `tail(is_lower)`. Neither tail is taken from 1 less the other, which would lose its digits.
.tail <- function(tail, is_inside, lower.tail, log.p) {
  p <- tail(lower.tail)
  if (!log.p) return(p)
  if (any(p < 1e-300 & is_inside, na.rm = TRUE)) .refuse("logarithm of so small a probability")
  .except(log(p), p > 0.5, log1p(-tail(!lower.tail)))
}
# The probabilities to the left and to the right that a call of a quantile function means.
.sides <- function(p, lower.tail, log.p) {
  if (log.p && any(p < -690 & p > -Inf, na.rm = TRUE)) .refuse("quantile of so small a probability")
  p <- .valid(if (log.p) p <= 0 else .is.chance(p), p + 0)
  both <- if (log.p) list(exp(p), -expm1(p)) else list(p, 1 - p)
  setNames(if (lower.tail) both else rev(both), c("left", "right"))
}
# The least x from `low` to `high` at which `cdf(x, ...)` reaches each probability, by bisection on the smaller tail.
.invert <- function(cdf, low, high, is_whole, sides, ...) {
  one <- function(left, right, low, high, ...) {
    if (is.na(left + cdf(1, ...))) return(left + cdf(1, ...))
    if (left == 0 || right == 0) return(as.numeric(if (left == 0) low else high))
    slack <- if (is_whole) 64 * .Machine$double.eps else 0
    is_short <- function(x) if (left < right) cdf(x, ...) < left * (1 - slack) else cdf(x, ..., lower.tail = FALSE) > right * (1 + slack)
    below <- if (is_whole || low < 0) -1 else low
    above <- 1
    while (!is_short(below) && below >= low && below < 0 && below > -Inf) below <- below * 2
    if (!is_short(below)) return(below)
    while (is_short(above) && above < high) above <- above * 2
    repeat {
      middle <- if (is_whole) (below + above) %/% 2 else (below + above) / 2
      if (!is.finite(middle) || middle <= below || middle >= above) return(if (abs(above) < 1e-320) 0 else above)
      if (is_short(middle)) below <- middle else above <- middle
    }
  }
  if (min(lengths(list(sides$left, ...))) == 0) return(numeric())
  found <- mapply(one, sides$left, sides$right, low, high, ..., USE.NAMES = FALSE)
  if (length(found) == length(sides$left)) replace(sides$left, TRUE, found) else found
}

dnorm <- function(x, mean = 0, sd = 1, log = FALSE) {
  z <- (x - mean) / sd
  values <- if (log) -(0.918938533204672742 + 0.5 * z * z + base::log(sd)) else 0.398942280401432678 * exp(-0.5 * z * z) / sd
  if (all(sd > 0, na.rm = TRUE)) values else .valid(sd >= 0, .except(values, sd == 0, .density(x == mean, Inf + abs(x - mean), log)))
}
pnorm <- function(q, mean = 0, sd = 1, lower.tail = TRUE, log.p = FALSE) {
  z <- .valid(sd >= 0, .except((q - mean) / sd, sd == 0 & q == mean, Inf)) * if (lower.tail) 1 else -1
  p <- .tail(function(is_lower) .pnorm(z, is_lower), FALSE, TRUE, log.p)
  if (log.p) .except(p, z < -37, dnorm(z, log = TRUE) - log(abs(z)) + log1p(-z^-2 + 3 * z^-4 - 15 * z^-6 + 105 * z^-8)) else p
}
qnorm <- function(p, mean = 0, sd = 1, lower.tail = TRUE, log.p = FALSE) {
  sides <- .sides(p, lower.tail, log.p)
  z <- if (log.p) .except(.qnorm(sides$left, TRUE), sides$left > 0.5, .qnorm(sides$right, FALSE)) else .qnorm(p, lower.tail)
  .except(.valid(sd >= 0, mean + sd * z), is.infinite(z) & !is.na(mean + sd), z)
}
dlnorm <- function(x, meanlog = 0, sdlog = 1, log = FALSE) {
  normal <- dnorm(base::log(abs(x)), meanlog, sdlog, log)
  .valid(sdlog >= 0, .except(if (log) normal - base::log(abs(x)) else normal / abs(x), x <= 0, if (log) -Inf else 0))
}
plnorm <- function(q, meanlog = 0, sdlog = 1, ...) pnorm(log(pmax(q, 0)), meanlog, sdlog, ...)
qlnorm <- function(p, meanlog = 0, sdlog = 1, ...) exp(qnorm(p, meanlog, sdlog, ...))
dunif <- function(x, min = 0, max = 1, log = FALSE) {
  values <- .valid(min < max, (x >= min & x <= max) / (max - min))
  if (log) base::log(values) else values
}
punif <- function(q, min = 0, max = 1, lower.tail = TRUE, log.p = FALSE) {
  tail <- function(is_lower) .except(pmin(pmax((if (is_lower) q - min else max - q) / (max - min), 0), 1), q >= max, is_lower)
  .valid(min <= max, .tail(tail, FALSE, lower.tail, log.p))
}
qunif <- function(p, min = 0, max = 1, lower.tail = TRUE, log.p = FALSE) .valid(min <= max, min + (max - min) * .sides(p, lower.tail, log.p)$left)
dexp <- function(x, rate = 1, log = FALSE) {
  .valid(rate >= 0, .except(if (log) base::log(rate) - x * rate else rate * exp(-x * rate), x < 0, if (log) -Inf else 0))
}
pexp <- function(q, rate = 1, lower.tail = TRUE, log.p = FALSE) {
  decay <- .valid(rate >= 0, 0 - pmax(q, 0) * rate)
  if (log.p && !lower.tail) decay else .tail(function(is_lower) if (is_lower) -expm1(decay) else exp(decay), FALSE, lower.tail, log.p)
}
qexp <- function(p, rate = 1, lower.tail = TRUE, log.p = FALSE) {
  sides <- .sides(p, lower.tail, log.p)
  .valid(rate >= 0, .except(-.except(log1p(-sides$left), sides$left > 0.5, log(sides$right)) / rate, sides$left == 0, 0))
}
dweibull <- function(x, shape, scale = 1, log = FALSE) {
  logarithm <- base::log(shape / scale) + .times.log(shape - 1, x / scale) - abs(x / scale)^shape
  .valid(shape > 0 & scale > 0, .density(x >= 0 & x < Inf, logarithm, log))
}
pweibull <- function(q, shape, scale = 1, ...) .valid(shape > 0 & scale > 0, pexp(pmax(q / scale, 0)^shape, 1, ...))
qweibull <- function(p, shape, scale = 1, ...) .valid(shape > 0 & scale > 0, scale * qexp(p, 1, ...)^(1 / shape))
dlogis <- function(x, location = 0, scale = 1, log = FALSE) {
  z <- abs((x - location) / scale)
  .valid(scale > 0, if (log) -z - base::log(scale * (1 + exp(-z))^2) else exp(-z) / (scale * (1 + exp(-z))^2))
}
plogis <- function(q, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  z <- .valid(scale > 0, (if (lower.tail) q - location else location - q) / scale)
  if (log.p) pmin(z, 0) - log1p(exp(-abs(z))) else 1 / (1 + exp(-z))
}
qlogis <- function(p, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  sides <- .sides(p, lower.tail, log.p)
  z <- log(sides$left / sides$right)
  .except(.valid(scale >= 0, location + scale * z), is.infinite(z) & !is.na(location + scale), z)
}
dcauchy <- function(x, location = 0, scale = 1, log = FALSE) {
  values <- .valid(scale > 0, 1 / (pi * scale * (1 + ((x - location) / scale)^2)))
  if (log) base::log(values) else values
}
pcauchy <- function(q, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  .valid(scale > 0, .tail(function(is_lower) atan2(scale, if (is_lower) location - q else q - location) / pi, FALSE, lower.tail, log.p))
}
qcauchy <- function(p, location = 0, scale = 1, lower.tail = TRUE, log.p = FALSE) {
  sides <- .sides(p, lower.tail, log.p)
  small <- pmin(sides$left, sides$right)
  .except(.valid(scale >= 0, location + scale * sign(sides$left - sides$right) * cospi(small) / sinpi(small)), scale == 0 & !is.na(small), location)
}

dgamma <- function(x, shape, rate = 1, scale = 1 / rate, log = FALSE) {
  logarithm <- .times.log(shape - 1, x / scale) - x / scale - lgamma(.except(shape, shape <= 0, 1)) - base::log(scale)
  .valid(shape >= 0 & scale > 0, .density(x >= 0 & x < Inf & (shape > 0 | x == 0), .except(logarithm, shape == 0 & x == 0, Inf), log))
}
pgamma <- function(q, shape, rate = 1, scale = 1 / rate, lower.tail = TRUE, log.p = FALSE) {
  .check.size(shape)
  .valid(scale > 0, .tail(function(is_lower) .pgamma(q / scale, shape, is_lower), q > 0 & q < Inf & shape > 0 & scale > 0, lower.tail, log.p))
}
qgamma <- function(p, shape, rate = 1, scale = 1 / rate, lower.tail = TRUE, log.p = FALSE) {
  .valid(scale >= 0, scale * .invert(pgamma, 0, Inf, FALSE, .sides(p, lower.tail, log.p), shape))
}
dchisq <- function(x, df, ncp, log = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'dchisq'")
  dgamma(x, df / 2, 0.5, log = log)
}
pchisq <- function(q, df, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'pchisq'")
  pgamma(q, df / 2, 0.5, 2, lower.tail, log.p)
}
qchisq <- function(p, df, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'qchisq'")
  qgamma(p, df / 2, 0.5, 2, lower.tail, log.p)
}
.beta.shapes <- function(shape1, shape2) {
  if (any(c(shape1, shape2) %in% c(0, Inf))) .refuse("beta distribution with a shape of 0 or Inf")
  shape1 > 0 & shape2 > 0
}
dbeta <- function(x, shape1, shape2, ncp, log = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'dbeta'")
  kernel <- .times.log(shape1 - 1, x) + .times.log(shape2 - 1, 1 - x)
  .valid(.beta.shapes(shape1, shape2), .density(.is.chance(x), kernel - lbeta(abs(shape1), abs(shape2)), log))
}
# The beta distribution at `x`, whose distance from 1 is `rest`. The smaller of the two has the more digits.
.beta.tail <- function(x, rest, shape1, shape2, lower.tail, log.p) {
  .check.size(c(shape1, shape2))
  tail <- function(is_lower) if (is_lower) .pbeta(x, rest, shape1, shape2) else .pbeta(rest, x, shape2, shape1)
  .tail(tail, x > 0 & rest > 0, lower.tail, log.p)
}
pbeta <- function(q, shape1, shape2, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'pbeta'")
  .valid(.beta.shapes(shape1, shape2), .beta.tail(q, 1 - q, shape1, shape2, lower.tail, log.p))
}
qbeta <- function(p, shape1, shape2, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'qbeta'")
  .invert(pbeta, 0, 1, FALSE, .sides(p, lower.tail, log.p), shape1, shape2)
}
dt <- function(x, df, ncp, log = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'dt'")
  logarithm <- -(df + 1) / 2 * log1p(x * x / abs(df)) - base::log(abs(df)) / 2 - lbeta(0.5, pmin(abs(df), 1e300) / 2)
  .valid(df > 0, .density(TRUE, .except(logarithm, df > 1e8, dnorm(x, log = TRUE)), log))
}
pt <- function(q, df, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'pt'")
  beyond <- .beta.tail(1 / (1 + q * q / df), 1 / (1 + df / (q * q)), pmin(df, 1e10) / 2, 0.5, TRUE, FALSE) / 2
  beyond <- .except(beyond, df > 1e10, pnorm(-abs(q)))
  .valid(df > 0, .tail(function(is_lower) .except(beyond, (q > 0) == is_lower, 1 - beyond), is.finite(q) & df > 0, lower.tail, log.p))
}
qt <- function(p, df, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'qt'")
  sides <- .sides(p, lower.tail, log.p)
  .except(.invert(pt, -Inf, Inf, FALSE, sides, df), sides$left == sides$right & df > 0, 0)
}
df <- function(x, df1, df2, ncp, log = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'df'")
  .beta.shapes(df1[df1 != 0], df2[df2 != 0])
  logarithm <- base::log(abs(df1 / df2)) * df1 / 2 + .times.log(df1 / 2 - 1, x) - (df1 + df2) / 2 * log1p(abs(x * df1 / df2))
  .valid(df1 > 0 & df2 > 0, .density(x >= 0 & x < Inf, logarithm - lbeta(abs(df1) / 2, abs(df2) / 2), log))
}
pf <- function(q, df1, df2, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'pf'")
  if (any(c(df1, df2) == Inf, na.rm = TRUE)) .refuse("F distribution with infinite degrees of freedom")
  odds <- pmax(q, 0) * df1 / df2
  .valid(df1 > 0 & df2 > 0, .beta.tail(1 / (1 + 1 / odds), 1 / (1 + odds), df1 / 2, df2 / 2, lower.tail, log.p))
}
qf <- function(p, df1, df2, ncp, lower.tail = TRUE, log.p = FALSE) {
  if (!missing(ncp)) .refuse("argument 'ncp' of 'qf'")
  .invert(pf, 0, Inf, FALSE, .sides(p, lower.tail, log.p), df1, df2)
}

dbinom <- function(x, size, prob, log = FALSE) {
  .valid(.is.count(size) & .is.chance(prob), .density(.is.count(x), .binomial.log(.nearest(x), round(size), prob), log))
}
pbinom <- function(q, size, prob, lower.tail = TRUE, log.p = FALSE) {
  q <- floor(q + 1e-7)
  within <- pmax(pmin(q, size - 1), 0)
  p <- .beta.tail(1 - prob, prob, pmax(size - within, 1), within + 1, lower.tail, log.p)
  .valid(.is.count(size) & .is.chance(prob), .beyond(p, q < 0, q >= size, lower.tail, log.p))
}
# `p`, with the probabilities of places below and above every value.
.beyond <- function(p, is_below, is_above, lower.tail, log.p) {
  ends <- if (log.p) c(-Inf, 0) else c(0, 1)
  .except(.except(p, is_above, ends[1 + lower.tail]), is_below, ends[2 - lower.tail])
}
qbinom <- function(p, size, prob, lower.tail = TRUE, log.p = FALSE) {
  .invert(pbinom, 0, size, TRUE, .sides(p, lower.tail, log.p), size, prob)
}
dpois <- function(x, lambda, log = FALSE) .valid(lambda >= 0, .density(.is.count(x), .poisson.log(.nearest(x), lambda), log))
ppois <- function(q, lambda, lower.tail = TRUE, log.p = FALSE) {
  p <- pgamma(lambda, pmin(pmax(floor(q + 1e-7) + 1, 1), 1e12), 1, 1, !lower.tail, log.p && any(is.finite(q)))
  .valid(lambda >= 0, .beyond(p, q < 0, q == Inf, lower.tail, log.p))
}
qpois <- function(p, lambda, lower.tail = TRUE, log.p = FALSE) {
  .invert(ppois, 0, ifelse(lambda == 0, 0, Inf), TRUE, .sides(p, lower.tail, log.p), lambda)
}
dnbinom <- function(x, size, prob = size / (size + mu), mu, log = FALSE) {
  k <- .nearest(x)
  kernel <- lchoose(k + size - 1, k) + .times.log(size, prob) + .except(k * log1p(-pmin(prob, 1)), k == 0 & !is.na(prob), 0)
  .valid(size >= 0 & prob > 0 & prob <= 1, .density(.is.count(x), kernel, log))
}
pnbinom <- function(q, size, prob = size / (size + mu), mu, lower.tail = TRUE, log.p = FALSE) {
  p <- .beta.tail(prob, 1 - prob, size, floor(.except(q, q < 0 | q == Inf, 0) + 1e-7) + 1, lower.tail, log.p)
  .valid(size >= 0 & prob > 0 & prob <= 1, .beyond(p, q < 0, q == Inf | size == 0 & q >= 0, lower.tail, log.p))
}
qnbinom <- function(p, size, prob = size / (size + mu), mu, lower.tail = TRUE, log.p = FALSE) {
  .invert(pnbinom, 0, ifelse(prob == 1 | size == 0, 0, Inf), TRUE, .sides(p, lower.tail, log.p), size, prob)
}
dgeom <- function(x, prob, log = FALSE) dnbinom(x, 1, prob, log = log)
pgeom <- function(q, prob, lower.tail = TRUE, log.p = FALSE) {
  p <- pexp(pmax(floor(q + 1e-7) + 1, 1), -log1p(-pmin(abs(prob), 1)), lower.tail, log.p)
  .valid(prob > 0 & prob <= 1, .beyond(p, q < 0, FALSE, lower.tail, log.p))
}
qgeom <- function(p, prob, lower.tail = TRUE, log.p = FALSE) .invert(pgeom, 0, ifelse(prob == 1, 0, Inf), TRUE, .sides(p, lower.tail, log.p), prob)
dhyper <- function(x, m, n, k, log = FALSE) {
  kernel <- lchoose(m, .nearest(x)) + lchoose(n, k - .nearest(x)) - lchoose(m + n, k)
  .valid(.is.count(m) & .is.count(n) & .is.count(k) & k <= m + n, .density(.is.count(x), kernel, log))
}
phyper <- function(q, m, n, k, lower.tail = TRUE, log.p = FALSE) {
  one <- function(q, m, n, k, is_lower) {
    if (is.na(q + m + n + k)) return(q + m + n + k)
    masses <- dhyper(0:abs(k), m, n, k)
    sum(masses[(0:abs(k) <= q + 1e-7) == is_lower]) / sum(masses)
  }
  .tail(function(is_lower) as.numeric(mapply(one, q, round(m), round(n), round(k), is_lower)), FALSE, lower.tail, log.p)
}
qhyper <- function(p, m, n, k, lower.tail = TRUE, log.p = FALSE) {
  .invert(phyper, pmax(0, k - n), pmin(k, m), TRUE, .sides(p, lower.tail, log.p), m, n, k)
}
dmultinom <- function(x, size = sum(x), prob, log = FALSE) {
  if (length(x) != length(prob)) stop("x[] and prob[] must be equal length vectors.")
  if (size != sum(x)) stop("size != sum(x), i.e. one is wrong")
  if (!all(is.finite(prob)) || any(prob < 0) || all(prob == 0)) stop("probabilities must be finite, non-negative and not all 0")
  .density(TRUE, lgamma(size + 1) + sum(.times.log(x, prob / sum(prob)) - lgamma(x + 1)), log)
}
pbirthday <- function(n, classes = 365) 1 - prod((classes - seq_len(min(n, classes + 1)) + 1) / classes)
qbirthday <- function(prob = 0.5, classes = 365) {
  if (prob >= 1) return(classes + 1)
  people <- 1
  apart <- 1
  while (1 - apart < prob) {
    apart <- apart * (classes - people) / classes
    people <- people + 1
  }
  people
}
