# Descriptive statistics, and special functions.

median <- function(x, na.rm = FALSE, ...) UseMethod("median")
median.default <- function(x, na.rm = FALSE, ...) {
  if (is.factor(x)) stop("need numeric data")
  x <- as.vector(unname(x))
  if (anyNA(x) && !na.rm) return(x[NA_integer_])
  x <- sort(x)
  half <- length(x) %/% 2
  if (length(x) %% 2 == 1) x[half + 1] else if (half == 0) x[NA_integer_] else mean(x[half + 0:1])
}
cov <- function(x, y = NULL, use = "everything", method = "pearson") .between(x, y, use, method, FALSE)
cor <- function(x, y = NULL, use = "everything", method = "pearson") .between(x, y, use, method, TRUE)
var <- function(x, y = NULL, na.rm = FALSE, use = if (na.rm) "complete" else "everything") cov(x, y, use)
sd <- function(x, na.rm = FALSE) sqrt(var(as.numeric(x), na.rm = na.rm))
# The covariance or the correlation of each column of `x` with each of `y`.
.between <- function(x, y, use, method, is_scaled) {
  if (is.null(y)) y <- x
  if (is.factor(x) || is.list(x)) stop("'x' must be numeric")
  if (NROW(x) != NROW(y)) stop("incompatible dimensions")
  use <- match.arg(use, c("everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs"))
  method <- match.arg(method, c("pearson", "kendall", "spearman"))
  kept <- if (use %in% c("complete.obs", "na.or.complete")) complete.cases(x, y) else rep(TRUE, NROW(x))
  centred <- function(values) switch(method,
    pearson = values - mean(values),
    spearman = rank(values) - mean(rank(values)),
    kendall = sign(outer(values, values, "-")))
  pair <- function(one, other) {
    kept <- if (use == "pairwise.complete.obs") complete.cases(one, other) else kept
    if (sum(kept) < 2 || anyNA(one[kept]) || anyNA(other[kept])) return(NA_real_)
    one <- centred(one[kept])
    other <- centred(other[kept])
    if (!is_scaled) return(sum(one * other) / if (method == "kendall") 1 else sum(kept) - 1)
    spread <- sqrt(sum(one^2) * sum(other^2))
    if (isTRUE(spread == 0)) NA_real_ else max(-1, min(1, sum(one * other) / spread))
  }
  if (!is.matrix(x) && !is.matrix(y)) return(pair(as.numeric(x), as.numeric(y)))
  x <- as.matrix(x)
  y <- as.matrix(y)
  cells <- outer(seq_len(ncol(x)), seq_len(ncol(y)), Vectorize(function(i, j) pair(x[, i], y[, j])))
  structure(cells, dimnames = list(colnames(x), colnames(y)))
}
weighted.mean <- function(x, w = rep(1, length(x)), na.rm = FALSE) {
  if (length(w) != length(x)) stop("'x' and 'w' must have the same length")
  kept <- !(na.rm & is.na(x)) & (is.na(w) | w != 0)
  sum(as.numeric(x[kept]) * w[kept]) / sum(as.numeric(w[kept]))
}
quantile <- function(x, probs = seq(0, 1, 0.25), na.rm = FALSE, names = TRUE, type = 7) {
  if (anyNA(x) && !na.rm) stop("missing values and NaN's not allowed if 'na.rm' is FALSE")
  if (any(probs < 0 | probs > 1, na.rm = TRUE)) stop("'probs' outside [0,1]")
  x <- sort(as.numeric(x))
  size <- length(x)
  # The nine definitions of Hyndman and Fan, "Sample quantiles in statistical packages" (1996).
  place <- if (type == 7) 1 + (size - 1) * probs
           else size * probs + switch(type, 0, 0, -0.5, 0, 0.5, probs, NULL, (probs + 1) / 3, probs / 4 + 3 / 8)
  low <- floor(place + if (type == 7) 0 else 4 * .Machine$double.eps)
  beyond <- pmax(place - low, 0)
  weight <- switch(min(type, 4), beyond > 0, ((beyond > 0) + 1) / 2, beyond > 0 | low %% 2 == 1, beyond)
  below <- x[pmax(1, pmin(low, size))]
  above <- x[pmax(1, pmin(low + 1, size))]
  values <- as.numeric(ifelse(weight == 0 | below == above, below, (1 - weight) * below + weight * above))
  if (names) setNames(values, paste0(formatC(100 * probs, format = "fg", width = 1, digits = 7), "%")) else values
}
IQR <- function(x, na.rm = FALSE, type = 7) diff(quantile(x, c(0.25, 0.75), na.rm, FALSE, type))
mad <- function(x, center = median(x, na.rm), constant = 1.4826, na.rm = FALSE) constant * median(abs(x - center), na.rm)
fivenum <- function(x, na.rm = TRUE) {
  if (anyNA(x) && !na.rm || all(is.na(x))) return(rep(NA, 5))
  x <- sort(x)
  middle <- (length(x) + 1) / 2
  hinge <- (floor(middle) + 1) / 2
  depths <- c(1, hinge, middle, length(x) + 1 - hinge, length(x))
  (x[floor(depths)] + x[ceiling(depths)]) / 2
}

summary <- function(object, ...) UseMethod("summary")
summary.default <- function(object, digits = NULL, ...) {
  if (is.matrix(object) || is.list(object) || is.table(object)) .refuse("'summary' of what is not a vector")
  gaps <- sum(is.na(object))
  if (is.factor(object)) return(c(c(table(object)), "NA's" = if (gaps > 0) gaps))
  if (is.numeric(object)) {
    known <- object[!is.na(object)]
    parts <- append(quantile(known, names = FALSE), mean(known), 3)
    names(parts) <- c("Min.", "1st Qu.", "Median", "Mean", "3rd Qu.", "Max.")
    if (!is.null(digits)) parts <- signif(parts, digits)
  } else if (is.logical(object)) {
    parts <- c(Mode = "logical", c(table(object)))
  } else {
    gaps <- 0
    parts <- c(Length = length(object), Class = class(object), Mode = mode(object))
  }
  structure(c(parts, "NA's" = if (gaps > 0) gaps), class = c("summaryDefault", "table"))
}
format.summaryDefault <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  parts <- setNames(as.vector(x), names(x))
  if (is.character(parts)) return(parts)
  is_count <- names(parts) == "NA's"
  is_finite <- is.finite(parts) & !is_count
  parts[is_finite] <- zapsmall(parts[is_finite], 7)
  c(format(parts[!is_count], digits = digits, ...), setNames(as.character(parts[is_count]), names(parts)[is_count]))
}
print.summaryDefault <- function(x, ...) {
  print(format(x, ...), quote = FALSE)
  invisible(x)
}

lfactorial <- function(x) lgamma(x + 1)
lbeta <- function(a, b) lgamma(a) + lgamma(b) - lgamma(a + b)
beta <- function(a, b) ifelse(a + b < 171, gamma(a) * (gamma(b) / gamma(a + b)), exp(lbeta(a, b)))
lchoose <- function(n, k) ifelse(is.finite(choose(n, k)), log(abs(choose(n, k))), lfactorial(n) - lfactorial(k) - lfactorial(n - k))
logb <- function(x, base = exp(1)) log(x, base)
sinpi <- function(x) ifelse(x %% 1 == 0, 0, sin(pi * (x %% 2)))
cospi <- function(x) ifelse(x %% 1 == 0.5, 0, cos(pi * (x %% 2)))
tanpi <- function(x) ifelse(x %% 1 == 0.5, NaN, ifelse(x %% 0.25 == 0, round(tan(pi * x)), tan(pi * (x %% 1))))
