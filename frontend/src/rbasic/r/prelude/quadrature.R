# `integrate`: QUADPACK's algorithms QAGS and QAGI (Piessens and others, 1983).
#
# The interval with the largest error is halved until the errors are small. Near a singularity that
# is slow, so the sums at each depth are also extrapolated to their limit.

integrate <- function(f, lower, upper, ..., subdivisions = 100L, rel.tol = .Machine$double.eps^0.25, abs.tol = rel.tol,
                      stop.on.error = TRUE) {
  f <- match.fun(f)
  .refuse.among(list(...), c("keep.xy", "aux"), "integrate")
  if (length(lower) != 1 || length(upper) != 1) stop("a limit must be of length one")
  if (is.na(lower) || is.na(upper)) stop("a limit is NA or NaN")
  if (subdivisions < 1 || abs.tol <= 0 && rel.tol < max(50 * .Machine$double.eps, 5e-29)) stop("invalid parameter values")
  checked <- function(x) {
    values <- f(x, ...)
    if (length(values) != length(x)) stop("evaluation of function gave a result of wrong length")
    if (!is.numeric(values)) stop("evaluation of function gives a result of incorrect type")
    if (!all(is.finite(values))) stop("non-finite function value")
    as.numeric(values)
  }
  unbounded <- function(t) {
    x <- (1 - t) / t
    (if (is.finite(lower)) checked(lower + x) else if (is.finite(upper)) checked(upper - x) else checked(x) + checked(-x)) / t / t
  }
  tolerance <- function(area) max(abs.tol, rel.tol * abs(area))
  found <- if (is.finite(lower) && is.finite(upper)) .adaptive(.kronrod(checked, .rule.21), lower, upper, tolerance, subdivisions)
           else .adaptive(.kronrod(unbounded, .rule.15), 0, 1, tolerance, subdivisions)
  if (found$message != "OK" && stop.on.error) stop(found$message)
  structure(found, class = "integrate")
}
print.integrate <- function(x, digits = getOption("digits"), ...) {
  if (x$message != "OK") cat("failed with message ", sQuote(x$message), "\n", sep = "")
  else cat(format(x$value, digits = digits), " with absolute error < ", format(x$abs.error, digits = 2), "\n", sep = "")
  invisible(x)
}

# A rule's nodes from 1 down to 0, Kronrod's weights, and Gauss's. `order` is that in which they are summed.
.rule.21 <- list(
  nodes = c(0.995657163025808080735527280689003, 0.973906528517171720077964012084452, 0.930157491355708226001207180059508,
            0.865063366688984510732096688423493, 0.780817726586416897063717578345042, 0.679409568299024406234327365114874,
            0.562757134668604683339000099272694, 0.433395394129247190799265943165784, 0.294392862701460198131126603103866,
            0.148874338981631210884826001129720, 0),
  kronrod = c(0.011694638867371874278064396062192, 0.032558162307964727478818972459390, 0.054755896574351996031381300244580,
              0.075039674810919952767043140916190, 0.093125454583697605535065465083366, 0.109387158802297641899210590325805,
              0.123491976262065851077958109831074, 0.134709217311473325928054001771707, 0.142775938577060080797094273138717,
              0.147739104901338491374841515972068, 0.149445554002916905664936468389821),
  gauss = c(0, 0.066671344308688137593568809893332, 0, 0.149451349150580593145776339657697, 0, 0.219086362515982043995534934228163,
            0, 0.269266719309996355091226921569469, 0, 0.295524224714752870173892994651338, 0),
  order = c(11, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9))
.rule.15 <- list(
  nodes = c(0.991455371120812639206854697526329, 0.949107912342758524526189684047851, 0.864864423359769072789712788640926,
            0.741531185599394439863864773280788, 0.586087235467691130294144838258730, 0.405845151377397166906606412076961,
            0.207784955007898467600689403773245, 0),
  kronrod = c(0.022935322010529224963732008058970, 0.063092092629978553290700663189204, 0.104790010322250183839876322541518,
              0.140653259715525918745189590510238, 0.169004726639267902826583426598550, 0.190350578064785409913256402421014,
              0.204432940075298892414161999234649, 0.209482141084727828012999174891714),
  gauss = c(0, 0.129484966168869693270611432679082, 0, 0.279705391489276667901467771423780, 0, 0.381830050505118944950369775488975,
            0, 0.417959183673469387755102040816327),
  order = c(8, 1:7))
# A function that applies a rule to an interval. `size` is the integral of |f|, and `spread` that of |f - its mean|.
.kronrod <- function(f, rule) function(from, to) {
  half <- (to - from) / 2
  offsets <- half * rule$nodes[rule$order][-1]
  values <- f((from + to) / 2 + c(0, rbind(-offsets, offsets)))
  weighed <- function(values, weights) Reduce(`+`, weights[rule$order] * c(values[1], values[c(FALSE, TRUE)] + values[-1][c(FALSE, TRUE)]))
  total <- weighed(values, rule$kronrod)
  size <- weighed(abs(values), rule$kronrod) * abs(half)
  spread <- weighed(abs(values - total / 2), rule$kronrod) * abs(half)
  error <- abs((total - weighed(values, rule$gauss)) * half)
  if (spread != 0) error <- spread * min(1, (200 * error / spread)^1.5)
  c(from = from, to = to, area = total * half, error = max(error, 50 * .Machine$double.eps * size), size = size, spread = spread)
}

.adaptive <- function(measure, from, to, tolerance, most) {
  eps <- .Machine$double.eps
  whole <- measure(as.vector(from), as.vector(to))
  pieces <- list(whole)
  of <- function(name) vapply(pieces, `[[`, 0, name)
  area <- whole[["area"]]
  error <- whole[["error"]]
  answer <- function(value, error, trouble) {
    list(value = value, abs.error = error, subdivisions = length(pieces), message = if (is.null(trouble)) "OK" else trouble)
  }
  too_many <- "maximum number of subdivisions reached"
  rounding <- "roundoff error was detected"
  trouble <- if (most == 1) too_many else if (error <= 100 * eps * whole[["size"]] && error > tolerance(area)) rounding
  if (!is.null(trouble) || error == 0 || error <= tolerance(area) && error != whole[["spread"]]) return(answer(area, error, trouble))
  # `limit` is the best extrapolation. Before each, the pieces wider than `narrow` are refined.
  table <- list(sums = area, recent = NULL)
  limit <- list(value = area, error = Inf)
  stalls <- c(before = 0, during = 0, growing = 0, limits = 0)
  is_refining <- FALSE
  worst <- 1
  repeat {
    old <- pieces[[worst]]
    middle <- (old[["from"]] + old[["to"]]) / 2
    halves <- list(measure(old[["from"]], middle), measure(middle, old[["to"]]))
    both <- halves[[1]] + halves[[2]]
    pieces[c(worst, length(pieces) + 1)] <- if (halves[[2]][["error"]] > halves[[1]][["error"]]) rev(halves) else halves
    area <- area + both[["area"]] - old[["area"]]
    error <- error + both[["error"]] - old[["error"]]
    if (halves[[1]][["spread"]] != halves[[1]][["error"]] && halves[[2]][["spread"]] != halves[[2]][["error"]]) {
      is_stuck <- abs(old[["area"]] - both[["area"]]) <= 1e-5 * abs(both[["area"]]) && both[["error"]] >= 0.99 * old[["error"]]
      stalls <- stalls + c(is_stuck && !is_refining, is_stuck && is_refining, length(pieces) > 10 && both[["error"]] > old[["error"]], 0)
    }
    is_noisy <- stalls[["during"]] >= 5
    if (stalls[["before"]] + stalls[["during"]] >= 10 || stalls[["growing"]] >= 20) trouble <- rounding
    if (length(pieces) == most) trouble <- too_many
    if (max(abs(old[c("from", "to")])) <= (1 + 100 * eps) * (abs(middle) + 1000 * .Machine$double.xmin)) trouble <- "extremely bad integrand behaviour"
    if (error <= tolerance(area)) return(answer(Reduce(`+`, of("area")), error, trouble))
    if (!is.null(trouble)) break
    errors <- of("error")
    worst <- which.max(errors)
    if (length(pieces) == 2) {
      narrow <- abs(to - from) * 0.375
      wide_error <- error
      goal <- tolerance(area)
      table$sums <- c(table$sums, area)
      next
    }
    if (length(table$sums) == 1) next
    wide_error <- wide_error - old[["error"]] + if (abs(middle - old[["from"]]) > narrow) both[["error"]] else 0
    is_wide <- abs(of("to") - of("from")) > narrow
    if (!is_refining && is_wide[worst]) next
    # Only so many more can be halved.
    is_wide <- is_wide & rank(-errors, ties.method = "first") <= most + 3 - length(pieces)
    is_refining <- !is_noisy && wide_error > goal && any(is_wide)
    if (is_refining) {
      worst <- which.max(ifelse(is_wide, errors, -1))
      next
    }
    table <- .extrapolate(c(table$sums, area), table$recent)
    stalls[["limits"]] <- stalls[["limits"]] + 1
    if (stalls[["limits"]] > 5 && limit$error < error / 1000) trouble <- "roundoff error is detected in the extrapolation table"
    if (table$error < limit$error) {
      stalls[["limits"]] <- 0
      limit <- list(value = table$value, error = table$error, correction = wide_error)
      goal <- tolerance(limit$value)
    }
    if (limit$error <= goal || !is.null(trouble)) break
    narrow <- narrow / 2
    wide_error <- error
  }
  if (is_noisy && limit$error < Inf) {
    limit$error <- limit$error + limit$correction
    if (is.null(trouble)) trouble <- rounding
  }
  is_worse <- if (limit$value != 0 && area != 0) limit$error / abs(limit$value) > error / abs(area) else limit$error > error
  if (limit$error == Inf || !is.null(trouble) && is_worse) return(answer(Reduce(`+`, of("area")), error, trouble))
  cancels <- abs(whole[["area"]]) < (1 - 50 * eps) * whole[["size"]] && max(abs(c(limit$value, area))) <= whole[["size"]] / 100
  ratio <- limit$value / area
  if (!cancels && isTRUE(ratio < 0.01 || ratio > 100 || error > abs(area))) trouble <- "the integral is probably divergent"
  answer(limit$value, limit$error, trouble)
}
# A step of Wynn's epsilon algorithm. `sums` is the table's lowest diagonals, interleaved, and then the new sum.
# The error of a limit is its distance from the three `recent` ones.
.extrapolate <- function(sums, recent) {
  eps <- .Machine$double.eps
  count <- kept <- length(sums)
  value <- newest <- sums[count]
  error <- Inf
  cells <- c(sums, NA, newest)
  steps <- (count - 1) %/% 2
  for (step in seq_len(steps)) {
    at <- count - 2 * (step - 1)
    centre <- cells[at - 1]
    around <- c(if (step == 1) .Machine$double.xmax else cells[at], cells[at + 2], cells[at - 2])
    gaps <- c(centre - around[1], around[2] - centre, centre - around[3])
    is_close <- abs(gaps) <= eps * pmax(abs(around), abs(centre))
    if (is_close[2] && is_close[3]) {
      return(list(sums = cells[seq_len(count)], recent = recent, value = around[2], error = max(sum(abs(gaps[-1])), 5 * eps * abs(around[2]))))
    }
    cells[at] <- centre
    inverse <- 1 / gaps[1] + 1 / gaps[2] - 1 / gaps[3]
    if (any(is_close) || abs(inverse * centre) <= 1e-4) {
      kept <- 2 * step - 1
      break
    }
    cells[at] <- centre + 1 / inverse
    change <- abs(gaps[2]) + abs(cells[at] - around[2]) + abs(gaps[3])
    if (change <= error) {
      error <- change
      value <- cells[at]
    }
  }
  moved <- seq(2 - count %% 2, count, by = 2)
  cells[moved] <- cells[moved + 2]
  error <- if (length(recent) < 3) Inf else sum(abs(value - recent))
  list(sums = cells[count - min(kept, 49):1 + 1], recent = tail(c(recent, value), 3), value = value, error = max(error, 5 * eps * abs(value)))
}
