# Filters over a sequence. The only time series are their results, which count from 1.

filter <- function(x, filter, method = c("convolution", "recursive"), sides = 2L, circular = FALSE, init = NULL) {
  # Naming the class ts brings in its methods.
  if (is.array(x) || is.list(x)) .refuse("'filter' of what is no vector")
  if (anyNA(filter)) stop("missing values in 'filter'")
  x <- as.numeric(x)
  order <- length(filter)
  if (match.arg(method) == "recursive") {
    if (is.null(init)) init <- numeric(order)
    if (length(init) != order) stop("length of 'init' must equal length of 'filter'")
    all <- c(rev(init), x)
    for (at in order + seq_along(x)) for (lag in seq_len(order)) all[at] <- all[at] + all[at - lag] * filter[[lag]]
    return(.series(all[order + seq_along(x)]))
  }
  if (order > length(x)) stop("'filter' is longer than time series")
  if (!(sides %in% 1:2)) stop("argument 'sides' must be 1 or 2")
  sums <- 0
  for (lag in seq_len(order)) {
    places <- seq_along(x) + (sides - 1) * (order %/% 2) - lag
    sums <- sums + filter[[lag]] * x[if (circular) places %% length(x) + 1 else replace(places + 1, places < 0, NA)]
  }
  .series(sums)
}
print.ts <- function(x, ...) {
  cat("Time Series:\nStart = 1 \nEnd =", length(x), "\nFrequency = 1 \n")
  print(as.vector(x), quote = FALSE, ...)
  invisible(x)
}
str.ts <- function(object, ...) .refuse("'str' of a time series")
cbind.ts <- function(...) .refuse("'cbind' of a time series")
