# `optim`: algorithms 19 and 21 of Nash's "Compact Numerical Methods for Computers" (1990).

optim <- function(par, fn, gr = NULL, ..., method = "Nelder-Mead", control = list(), hessian = FALSE) {
  method <- match.arg(method, c("Nelder-Mead", "BFGS", "CG", "L-BFGS-B", "SANN", "Brent"))
  if (!(method %in% c("Nelder-Mead", "BFGS"))) .refuse(paste0("method '", method, "' of 'optim'"))
  .refuse.among(list(...), c("lower", "upper"), "optim")
  settings <- list(fnscale = 1, maxit = if (method == "BFGS") 100 else 500, abstol = -Inf, reltol = sqrt(.Machine$double.eps))
  for (name in setdiff(names(control), names(settings))) .refuse(paste0("control '", name, "' of 'optim'"))
  settings[names(control)] <- control
  if (settings$maxit < 1) .refuse("'optim' with no iterations")
  named <- function(x) setNames(x, names(par))
  cost <- function(x) {
    value <- fn(named(x), ...)
    if (length(value) != 1) stop("objective function in optim evaluates to length ", length(value), " not 1")
    as.numeric(value) / settings$fnscale
  }
  slope <- function(x) {
    if (!is.null(gr)) return(as.numeric(gr(named(x), ...)) / settings$fnscale)
    slopes <- .differences(cost, x, 0)
    if (!all(is.finite(slopes))) stop("non-finite finite-difference value [", which(!is.finite(slopes))[1], "]")
    slopes
  }
  found <- if (method == "BFGS") .variable.metric(as.numeric(par), cost, slope, settings) else .simplex(as.numeric(par), cost, settings)
  result <- list(par = named(found$place), value = found$value * settings$fnscale,
                 counts = setNames(as.integer(found$counts), c("function", "gradient")), convergence = found$status, message = NULL)
  if (hessian) {
    second <- matrix(.differences(slope, found$place, found$place), length(par)) * settings$fnscale
    result$hessian <- structure((second + t(second)) / 2, dimnames = list(names(par), names(par)))
  }
  result
}
.differences <- function(f, x, like) {
  vapply(seq_along(x), function(at) (f(replace(x, at, x[at] + 1e-3)) - f(replace(x, at, x[at] - 1e-3))) / 2e-3, like)
}
.simplex <- function(start, cost, settings) {
  count <- 0
  height <- function(x) {
    count <<- count + 1
    value <- cost(x)
    if (count == 1 && !is.finite(value)) stop("function cannot be evaluated at initial parameters")
    if (is.finite(value)) value else 1e35
  }
  step <- if (any(start != 0)) 0.1 * max(abs(start)) else 0.1
  corners <- c(list(start), lapply(seq_along(start), function(at) replace(start, at, start[at] + step)))
  heights <- vapply(corners, height, 0)
  tolerance <- settings$reltol * (abs(heights[1]) + settings$reltol)
  size <- step * length(start)
  low <- 1
  status <- 0L
  while (count <= settings$maxit) {
    if (min(heights) < heights[low]) low <- which.min(heights)
    high <- which.max(heights)
    if (heights[high] <= heights[low] + tolerance || heights[low] <= settings$abstol) break
    centre <- Reduce(`+`, corners, -corners[[high]]) / length(start)
    mirrored <- 2 * centre - corners[[high]]
    reflection <- height(mirrored)
    top <- heights[high]
    if (reflection < top) {
      corners[[high]] <- mirrored
      heights[high] <- reflection
    }
    is_best <- reflection < min(heights[-high])
    tried <- if (is_best) 2 * mirrored - centre else 0.5 * corners[[high]] + 0.5 * centre
    value <- height(tried)
    if (value < heights[high]) {
      corners[[high]] <- tried
      heights[high] <- value
    } else if (reflection >= top) {
      corners <- lapply(corners, function(it) 0.5 * (it - corners[[low]]) + corners[[low]])
      shrunk <- sum(abs(unlist(corners) - corners[[low]]))
      if (shrunk >= size) {
        status <- 10L
        break
      }
      size <- shrunk
      if (count <= settings$maxit) heights[-low] <- vapply(corners[-low], height, 0)
    }
  }
  list(place = corners[[low]], value = heights[low], counts = c(count, NA), status = if (count > settings$maxit) 1L else status)
}
.variable.metric <- function(x, cost, slope, settings) {
  dot <- function(a, b) Reduce(`+`, a * b)
  least <- cost(x)
  if (!is.finite(least)) stop("initial value in 'vmmin' is not finite")
  gradient <- slope(x)
  # `inverse` estimates the inverse of the Hessian, and was last the identity at the gradient numbered `reset`.
  values <- gradients <- reset <- 1
  repeat {
    if (reset == gradients) inverse <- diag(length(x))
    direction <- -apply(inverse, 1, dot, gradient)
    descent <- dot(direction, gradient)
    is_stuck <- TRUE
    if (descent < 0) {
      from <- x
      step <- 1
      repeat {
        x <- from + step * direction
        is_stuck <- all(10 + x == 10 + from)
        if (is_stuck) break
        value <- cost(x)
        values <- values + 1
        if (is.finite(value) && value <= least + descent * step * 1e-4) break
        step <- step * 0.2
      }
      if (!is_stuck) {
        is_stuck <- value <= settings$abstol || abs(value - least) <= settings$reltol * (abs(least) + settings$reltol)
        least <- value
      }
    }
    if (is_stuck) {
      if (reset == gradients) break
      reset <- gradients
    } else {
      change <- -gradient
      gradient <- slope(x)
      gradients <- gradients + 1
      change <- change + gradient
      move <- step * direction
      curvature <- dot(move, change)
      image <- apply(inverse, 1, dot, change)
      if (curvature <= 0 || gradients - reset > 2 * length(x)) reset <- gradients
      inverse <- inverse + (((1 + dot(image, change) / curvature) * move) %o% move - image %o% move - move %o% image) / curvature
      inverse[upper.tri(inverse)] <- t(inverse)[upper.tri(inverse)]
    }
    if (gradients >= settings$maxit) break
  }
  list(place = x, value = least, counts = c(values, gradients), status = as.integer(gradients >= settings$maxit))
}
