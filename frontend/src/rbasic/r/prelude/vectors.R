# Parts of vectors and lists, sets, ranks and runs.

head.default <- function(x, n = 6L, ...) {
  if (length(n) == 2 && is.matrix(x)) return(x[head(seq_len(nrow(x)), n[1]), head(seq_len(ncol(x)), n[2]), drop = FALSE])
  if (length(n) != 1 || is.function(x)) .refuse("'head' of such arguments")
  size <- NROW(x)
  kept <- seq_len(if (n < 0) max(size + n, 0) else min(n, size))
  if (is.array(x)) .rows(x, kept) else x[kept]
}
.rows <- function(x, kept) if (is.matrix(x)) x[kept, , drop = FALSE] else do.call(`[`, c(list(x, kept), lapply(dim(x)[-1], seq_len), drop = FALSE))
tail.default <- function(x, n = 6L, keepnums = TRUE, ...) {
  if (length(n) == 2 && is.matrix(x)) {
    n[is.na(n)] <- dim(x)[is.na(n)]
    columns <- tail(seq_len(ncol(x)), n[2])
    corner <- tail.default(x, n[1], keepnums)[, columns, drop = FALSE]
    if (keepnums && is.null(colnames(x))) colnames(corner) <- sprintf("[,%d]", columns)
    return(corner)
  }
  if (length(n) != 1 || is.function(x)) .refuse("'tail' of such arguments")
  size <- NROW(x)
  count <- ceiling(if (n < 0) max(size + n, 0) else min(n, size))
  kept <- seq_len(count) + (size - as.integer(count))
  if (!is.array(x)) return(x[kept])
  rows <- .rows(x, kept)
  if (keepnums && is.null(rownames(x))) rownames(rows) <- format(sprintf("[%d,]", kept), justify = "right")
  rows
}
append <- function(x, values, after = length(x)) {
  size <- length(x)
  if (after >= size) c(x, values)
  else if (after == 0) c(values, x)
  else c(x[1:after], values, x[(after + 1):size])
}
replace <- function(x, list, values) {
  x[list] <- values
  x
}
subset <- function(x, ...) UseMethod("subset")
subset.default <- function(x, subset, select) {
  if (!missing(select)) .refuse("argument 'select' of 'subset'")
  if (!is.logical(subset)) stop("'subset' must be logical")
  kept <- subset & !is.na(subset)
  if (is.matrix(x)) x[kept, , drop = FALSE] else x[kept]
}
diff.default <- function(x, lag = 1L, differences = 1L) {
  if (lag < 1 || differences < 1) stop("'lag' and 'differences' must be integers >= 1")
  if (inherits(x, "ts")) .refuse("'diff' of a time series")
  if (length(dim(x)) > 2) x <- as.vector(x)
  lag <- trunc(lag)
  if (lag * differences >= NROW(x)) return(x[0])
  if (is.object(x) && !is.factor(x)) return(structure(diff.default(unclass(x), lag, differences), class = class(x)))
  for (round in seq_len(differences)) {
    early <- seq_len(NROW(x) - lag)
    x <- if (is.matrix(x)) x[early + lag, , drop = FALSE] - x[early, , drop = FALSE] else x[early + lag] - x[early]
  }
  x
}
sequence <- function(nvec, from = 1L, by = 1L) {
  as.integer(unlist(Map(function(count, first, step) first + step * (seq_len(count) - 1), nvec, from, by)))
}
embed <- function(x, dimension = 1) {
  if (is.matrix(x)) .refuse("'embed' of a matrix")
  if (dimension < 1 || dimension > length(x)) stop("wrong embedding dimension")
  rows <- length(x) - dimension + 1
  matrix(x[rep(seq_len(rows), dimension) + rep((dimension - 1):0, each = rows)], rows)
}
xor <- function(x, y) (x | y) & !(x & y)
bitwNot <- function(a) -as.integer(a) - 1L
`is.na<-` <- function(x, value) {
  if (anyNA(levels(x))) .refuse("'is.na<-' of a factor that has NA as a level")
  x[value] <- NA
  x
}
na.omit <- function(object) {
  if (inherits(object, "ts")) .refuse("'na.omit' of a time series")
  gaps <- which(!complete.cases(object))
  if (length(gaps) == 0) return(object)
  names(gaps) <- (if (is.matrix(object)) rownames(object) else names(object))[gaps]
  kept <- if (is.matrix(object)) object[-gaps, , drop = FALSE] else object[-gaps]
  attr(kept, "na.action") <- structure(gaps, class = "omit")
  kept
}
complete.cases <- function(...) {
  Reduce(`&`, lapply(list(...), function(x) as.vector(if (is.matrix(x)) rowSums(is.na(x)) == 0 else !is.na(x))))
}
modifyList <- function(x, val) {
  for (name in names(val)[nzchar(names(val))]) {
    new <- val[[name]]
    x[[name]] <- if (is.list(x[[name]]) && is.list(new)) modifyList(x[[name]], new) else new
  }
  x
}
hasName <- function(x, name) name %in% names(x)
getElement <- function(object, name) object[[name]]
I <- function(x) structure(x, class = unique(c("AsIs", oldClass(x))))
print.AsIs <- function(x, ...) {
  plain <- x
  oldClass(plain) <- setdiff(oldClass(x), "AsIs")
  print(plain, ...)
  invisible(x)
}
comment <- function(x) attr(x, "comment")
`comment<-` <- function(x, value) structure(x, comment = value)
as.null <- function(x) NULL
labels <- function(object, ...) UseMethod("labels")
labels.default <- function(object) {
  along <- function(own, size) if (is.null(own)) as.character(seq_len(size)) else own
  if (is.array(object)) Map(along, .axes(object), dim(object)) else along(names(object), length(object))
}
pmin.int <- function(..., na.rm = FALSE) as.vector(pmin(..., na.rm = na.rm))
pmax.int <- function(..., na.rm = FALSE) as.vector(pmax(..., na.rm = na.rm))
.subset <- function(x, ...) unclass(x)[...]
.subset2 <- function(x, ...) if (is.environment(x)) get0(..1, envir = x, inherits = FALSE) else unclass(x)[[...]]

union <- function(x, y) unique(c(as.vector(x), as.vector(y)))
intersect <- function(x, y) {
  if (is.null(x) || is.null(y)) return(NULL)
  x <- as.vector(x)
  y <- as.vector(y)
  c(.distinct(x[x %in% y]), unname(y[0]))
}
setdiff <- function(x, y) {
  x <- as.vector(x)
  .distinct(x[!(x %in% as.vector(y))])
}
# As `unique`, but a list keeps its names.
.distinct <- function(x) if (is.list(x)) x[!duplicated(x)] else unique(x)
setequal <- function(x, y) all(x %in% y) && all(y %in% x)
is.element <- function(el, set) el %in% set
anyDuplicated <- function(x, incomparables = FALSE, fromLast = FALSE, MARGIN = 1) {
  repeats <- which(duplicated(x, incomparables, fromLast = fromLast, MARGIN = MARGIN))
  if (length(repeats) == 0) 0L else if (fromLast) max(repeats) else repeats[1]
}
combn <- function(x, m, FUN = NULL, simplify = TRUE, ...) {
  if (length(x) == 1 && is.numeric(x) && x > 0 && x == trunc(x)) x <- seq_len(x)
  if (m < 0) stop("m < 0")
  if (length(x) < m) stop("n < m")
  if (!is.null(FUN)) FUN <- match.fun(FUN)
  picks <- .combinations(length(x), m)
  if (is.null(FUN) && simplify) return(matrix(x[as.vector(picks)], m, ncol(picks)))
  all <- lapply(seq_len(ncol(picks)), function(at) if (is.null(FUN)) x[picks[, at]] else FUN(x[picks[, at]], ...))
  if (!simplify) return(all)
  first <- all[[1]]
  shape <- if (!is.null(dim(first))) dim(first) else if (length(first) != 1) length(first)
  array(do.call(c, all), c(shape, length(all)))
}

sort.int <- function(x, partial = NULL, na.last = NA, decreasing = FALSE, method = "auto", index.return = FALSE) {
  sort(x, decreasing, na.last, method = method, index.return = index.return, partial = partial)
}
sort.list <- function(x, partial = NULL, na.last = TRUE, decreasing = FALSE, method = "auto") {
  if (!is.null(partial)) .refuse("argument 'partial' of 'sort.list'")
  order(x, decreasing = decreasing, na.last = na.last, method = method)
}
xtfrm <- function(x) if (is.numeric(x)) unclass(x) else if (is.factor(x)) as.integer(x) else rank(x, "keep", "min")
`mostattributes<-` <- function(obj, value) {
  fits <- function(name) switch(name,
    names = is.null(value$dim) && length(value$names) == length(obj),
    dim = prod(value$dim) == length(obj),
    dimnames = fits("dim") && all(lengths(value$dimnames) == value$dim | lengths(value$dimnames) == 0), TRUE)
  attributes(obj) <- value[vapply(names(value), fits, NA)]
  obj
}
relist <- function(flesh, skeleton) {
  if (!is.list(skeleton)) return(`attributes<-`(as.vector(flesh), attributes(skeleton)))
  sizes <- vapply(skeleton, function(part) length(unlist(part)), 0L)
  skeleton[] <- Map(function(part, size, end) relist(flesh[end - size + seq_len(size)], part), skeleton, sizes, cumsum(sizes))
  skeleton
}
nextn <- function(n, factors = c(2L, 3L, 5L)) {
  if (any(factors < 2)) stop("invalid factors")
  is_smooth <- function(number) {
    for (factor in factors) while (number %% factor == 0) number <- number / factor
    number == 1
  }
  least <- function(number) {
    while (!is_smooth(number)) number <- number + 1L
    number
  }
  vapply(pmax(as.integer(n), 1L), least, 0L)
}
is.unsorted <- function(x, na.rm = FALSE, strictly = FALSE) {
  if (length(x) < 2) return(FALSE)
  if (anyNA(x) && !na.rm) return(NA)
  x <- x[!is.na(x)]
  if (is.factor(x)) x <- as.integer(x)
  before <- x[-length(x)]
  any(if (strictly) before >= x[-1] else before > x[-1])
}
rank <- function(x, na.last = TRUE, ties.method = c("average", "first", "last", "random", "max", "min")) {
  ties.method <- match.arg(ties.method)
  gaps <- as.vector(is.na(x))
  known <- as.vector(if (is.factor(x)) as.integer(x) else x)[!gaps]
  sorting <- order(known)
  sorted <- known[sorting]
  starts <- which(c(length(known) > 0, sorted[-1] != sorted[-length(known)]))
  counts <- c(starts[-1], length(known) + 1L)[seq_along(starts)] - starts
  low <- high <- integer(length(known))
  low[sorting] <- rep(starts, counts)
  high[sorting] <- rep(starts + counts - 1L, counts)
  ranks <- switch(ties.method,
    average = (low + high) / 2, min = low, max = high,
    first = order(sorting),
    last = order(order(known, -seq_along(known))),
    random = order(order(known, runif(length(known)))))
  if (is.na(na.last) || !any(gaps)) return(setNames(ranks, names(x)[!gaps]))
  all <- rep(NA, length(x))
  all[!gaps] <- if (isFALSE(na.last)) ranks + sum(gaps) else ranks
  if (is.logical(na.last)) all[gaps] <- seq_len(sum(gaps)) + if (na.last) length(known) else 0L
  setNames(all, names(x))
}
findInterval <- function(x, vec, rightmost.closed = FALSE, all.inside = FALSE, left.open = FALSE) {
  if (anyNA(vec) || is.unsorted(vec)) stop("'vec' must be sorted non-decreasingly and not contain NAs")
  found <- .intervals(x, vec, left.open)
  last <- length(vec)
  if (rightmost.closed && left.open) found[which(x == vec[1])] <- 1L
  if (rightmost.closed && !left.open) found[which(x == vec[last])] <- last - 1L
  if (all.inside) pmax(1L, pmin(found, last - 1L)) else found
}

rle <- function(x) {
  if (!is.vector(x) && !is.list(x)) stop("'x' must be a vector of an atomic type")
  size <- length(x)
  changes <- x[-1] != x[-size]
  ends <- if (size == 0) integer() else c(which(changes | is.na(changes)), size)
  structure(list(lengths = ends - c(0L, ends)[seq_along(ends)], values = x[ends]), class = "rle")
}
inverse.rle <- function(x) rep(x$values, x$lengths)
print.rle <- function(x, ..., prefix = "") {
  if (...length() > 0) .refuse("'print' of runs with such arguments")
  describe <- function(label, part) {
    if (is.double(part) && any(signif(part, 3) != part, na.rm = TRUE)) .refuse("'print' of runs of numbers with many digits")
    lines <- capture.output(str(part))
    c(paste0(label, lines[1]), lines[-1])
  }
  writeLines(paste0(prefix, c("Run Length Encoding", describe("  lengths:", x$lengths), describe("  values :", x$values))))
  invisible(x)
}

zapsmall <- function(x, digits = getOption("digits")) {
  largest <- max(abs(x[!is.na(x)]), 0)
  round(x, if (largest > 0) max(0, digits - log10(largest)) else digits)
}
