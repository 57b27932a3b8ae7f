# Descriptive statistics, and special functions.

median <- function(x, na.rm = FALSE, ...) UseMethod("median")
median.default <- function(x, na.rm = FALSE, ...) {
  if (is.factor(x)) stop("need numeric data")
  x <- as.vector(unname(x))
  if (anyNA(x) && !na.rm) return(x[NA_integer_])
  x <- if (is.numeric(x)) .middle(x) else sort(x)
  half <- length(x) %/% 2
  if (length(x) %% 2 == 1) x[half + 1] else if (half == 0) x[NA_integer_] else mean(x[half + 0:1])
}
cov <- function(x, y = NULL, use = "everything", method = "pearson") .between(x, y, use, method, FALSE)
cor <- function(x, y = NULL, use = "everything", method = "pearson") .between(x, y, use, method, TRUE)
var <- function(x, y = NULL, na.rm = FALSE, use = if (na.rm) "complete" else "everything") {
  is_plain <- is.null(y) && is.numeric(x) && is.null(dim(x)) && length(x) > 1 && !anyNA(x)
  if (is_plain) sum((x - mean(x))^2) / (length(x) - 1) else cov(x, y, use)
}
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
    if (!all(kept)) {
      one <- one[kept]
      other <- other[kept]
    }
    if (length(one) < 2 || anyNA(one) || anyNA(other)) return(NA_real_)
    one <- centred(one)
    other <- centred(other)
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
weighted.mean <- function(x, w = rep(1, length(x)), ..., na.rm = FALSE) {
  if (length(w) != length(x)) stop("'x' and 'w' must have the same length")
  kept <- !(na.rm & is.na(x)) & (is.na(w) | w != 0)
  sum(as.numeric(x[kept]) * w[kept]) / sum(as.numeric(w[kept]))
}
quantile <- function(x, probs = seq(0, 1, 0.25), na.rm = FALSE, names = TRUE, type = 7) {
  if (is.function(x)) .refuse("'quantile' of an 'ecdf'")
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
  if (!names) return(values)
  setNames(values, replace(paste0(formatC(100 * probs, format = "fg", width = 1, digits = 7), "%"), is.na(probs), ""))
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
cov2cor <- function(V) {
  if (!is.matrix(V) || !is.numeric(V) || nrow(V) != ncol(V)) stop("'V' is not a square numeric matrix")
  scales <- sqrt(1 / diag(V))
  replace(scales * V * rep(scales, each = nrow(V)), row(V) == col(V), 1)
}
ecdf <- function(x) {
  sample <- sort(as.numeric(x))
  if (length(sample) == 0) stop("'x' must have 1 or more non-missing values")
  structure(function(v) findInterval(as.numeric(v), sample) / length(sample), class = c("ecdf", "stepfun", "function"))
}
print.ecdf <- function(x, ...) .refuse("printing of an 'ecdf', which shows its call,")
ppoints <- function(n, a = NULL) {
  if (length(n) > 1) n <- length(n)
  if (is.null(a)) a <- if (n <= 10) 3 / 8 else 1 / 2
  (seq_len(n) - a) / (n + 1 - 2 * a)
}
boxplot.stats <- function(x, coef = 1.5) {
  x <- x[!is.na(x)]
  stats <- unname(fivenum(x))
  spread <- stats[4] - stats[2]
  is_out <- coef > 0 & (x < stats[2] - coef * spread | x > stats[4] + coef * spread)
  if (any(is_out)) stats[c(1, 5)] <- range(x[!is_out])
  list(stats = stats, n = length(x), conf = stats[3] + c(-1.58, 1.58) * spread / sqrt(length(x)), out = x[is_out])
}

summary <- function(object, ...) UseMethod("summary")
summary.default <- function(object, ..., digits = NULL) {
  if (inherits(object, "ecdf")) .refuse("'summary' of an 'ecdf'")
  if (is.table(object)) return(.summary.of.table(object))
  if (is.list(object) && !is.matrix(object)) return(.summary.of.list(object))
  if (is.matrix(object)) return(.summary.of.columns(object, if (is.null(digits)) max(3, getOption("digits") - 3) else digits))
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
  if (is.matrix(x)) return(unclass(x))
  parts <- setNames(as.vector(x), names(x))
  if (is.character(parts)) return(parts)
  is_count <- names(parts) == "NA's"
  is_finite <- is.finite(parts) & !is_count
  parts[is_finite] <- zapsmall(parts[is_finite])
  c(format(parts[!is_count], digits = digits, ...), setNames(as.character(parts[is_count]), names(parts)[is_count]))
}
print.summaryDefault <- function(x, ...) {
  cells <- format(x, ...)
  if (is.numeric(x) && anyNA(x)) cells[is.na(x)] <- ""
  print(cells, quote = FALSE)
  invisible(x)
}
.summary.of.columns <- function(x, digits) {
  if (!is.numeric(x)) .refuse("'summary' of a matrix that is not numeric")
  column <- function(at) {
    parts <- format.summaryDefault(summary.default(x[, at]), digits)
    paste0(format(names(parts)), ":", format(parts), "  ")[seq_len(6 + anyNA(x))]
  }
  labels <- if (is.null(colnames(x))) character(ncol(x)) else colnames(x)
  labels <- ifelse(labels == "", paste0("V", seq_along(labels)), labels)
  cells <- sapply(seq_len(ncol(x)), column)
  dimnames(cells) <- list(character(nrow(cells)), paste0(strrep(" ", pmax(floor(7 - nchar(labels, "width") / 2), 0)), labels))
  structure(cells, class = "table")
}
.summary.of.list <- function(x) {
  class_of <- function(it) if (is.object(it)) class(it)[1] else "-none-"
  cells <- cbind(Length = format(lengths(x, FALSE)), Class = vapply(unname(x), class_of, ""), Mode = vapply(unname(x), mode, ""))
  structure(cells, dimnames = list(names(x), colnames(cells)), class = c("summaryDefault", "table"))
}
# With two dimensions or more, it has Pearson's test of their independence.
.summary.of.table <- function(x) {
  parts <- list(n.vars = length(dim(x)), n.cases = sum(x))
  if (parts$n.vars > 1) {
    expected <- Reduce(outer, lapply(seq_along(dim(x)), function(side) apply(x, side, sum) / sum(x))) * sum(x)
    statistic <- sum((as.vector(x) - expected)^2 / expected)
    freedom <- length(x) - 1 - sum(dim(x) - 1)
    parts <- c(parts, list(statistic = statistic, parameter = freedom, approx.ok = all(expected >= 5),
                           p.value = pchisq(statistic, freedom, lower.tail = FALSE), call = NULL))
  }
  structure(parts, class = "summary.table")
}
print.summary.table <- function(x) {
  cat("Number of cases in table:", x$n.cases, "\nNumber of factors:", x$n.vars, "\n")
  if (x$n.vars > 1) {
    cat("Test for independence of all factors:\n\tChisq = ", format(x$statistic, digits = max(1, getOption("digits") - 2)), ", df = ", x$parameter, ", p-value = ",
        if (is.na(x$p.value)) "NA" else format(x$p.value, digits = max(1, getOption("digits") - 3)), "\n", sep = "")
    if (!x$approx.ok) cat("\tChi-squared approximation may be incorrect\n")
  }
  invisible(x)
}

# The asymptotic series, after the recurrence has moved the argument up by 20.
trigamma <- function(x) {
  near <- ifelse(x < 0, 1 - x, x)
  far <- near + 20
  tail <- Reduce(function(sum, bernoulli) (sum + bernoulli) / far^2, c(5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6), 0)
  value <- Reduce(function(sum, step) sum + 1 / (near + step)^2, 19:0, (1 + 0.5 / far + tail) / far)
  ifelse(x < 0, (pi / sinpi(x))^2 - value, value)
}
lfactorial <- function(x) lgamma(x + 1)
lbeta <- function(a, b) lgamma(a) + lgamma(b) - lgamma(a + b)
beta <- function(a, b) ifelse(a + b < 171, gamma(a) * (gamma(b) / gamma(a + b)), exp(lbeta(a, b)))
lchoose <- function(n, k) ifelse(is.finite(choose(n, k)), log(abs(choose(n, k))), lfactorial(n) - lfactorial(k) - lfactorial(n - k))
logb <- function(x, base = exp(1)) log(x, base)
sinpi <- function(x) ifelse(x %% 1 == 0, 0, sin(pi * (x %% 2)))
cospi <- function(x) ifelse(x %% 1 == 0.5, 0, cos(pi * (x %% 2)))
tanpi <- function(x) ifelse(x %% 1 == 0.5, NaN, ifelse(x %% 0.25 == 0, round(tan(pi * x)), tan(pi * (x %% 1))))
p.adjust.methods <- c("holm", "hochberg", "hommel", "bonferroni", "BH", "BY", "fdr", "none")
p.adjust <- function(p, method = "holm", n = sum(!is.na(p))) {
  method <- match.arg(method[1], p.adjust.methods)
  places <- order(p, na.last = NA)
  if (n < length(places)) stop("n >= lp is not TRUE")
  sorted <- p[places]
  rank <- seq_along(sorted)
  step_up <- function(factor) rev(cummin(rev(factor * sorted)))
  adjusted <- switch(method,
    none = sorted, bonferroni = n * sorted, holm = cummax((n + 1 - rank) * sorted), hochberg = step_up(n + 1 - rank),
    BH = , fdr = step_up(n / rank), BY = step_up(sum(1 / seq_len(n)) * n / rank), .refuse("'p.adjust' by Hommel's method"))
  setNames(replace(as.numeric(p), places, pmin(adjusted, 1)), names(p))
}
