# Factors, and summaries by group.

factor <- function(x = character(), levels, labels, exclude = NA, ordered = is.ordered(x)) {
  is_ordered <- ordered
  values <- if (is.factor(x)) x else as.vector(x)
  distinct <- unique(values)
  if (missing(levels)) levels <- unique(as.character(distinct)[order(distinct)])
  levels <- as.character(levels)
  levels <- levels[!(levels %in% as.character(exclude))]
  # Numbers are made strings once each.
  codes <- if (is.numeric(x)) match(as.character(distinct), levels)[match(values, distinct)] else match(as.character(x), levels)
  if (missing(labels)) {
    if (anyDuplicated(levels)) stop("factor level [", anyDuplicated(levels), "] is duplicated")
  } else if (length(labels) == length(levels)) {
    levels <- unique(as.character(labels))
    codes <- match(as.character(labels), levels)[codes]
  } else if (length(labels) == 1) {
    levels <- paste0(labels, seq_along(levels))
  } else {
    stop("invalid 'labels'; length ", length(labels), " should be 1 or ", length(levels))
  }
  structure(codes, names = names(x), levels = levels, class = c(if (is_ordered) "ordered", "factor"))
}
as.factor <- function(x) if (is.factor(x)) x else factor(x)
ordered <- function(x = character(), ...) factor(x, ..., ordered = TRUE)
as.ordered <- function(x) if (is.ordered(x)) x else factor(x, ordered = TRUE)
is.ordered <- function(x) inherits(x, "ordered")
nlevels <- function(x) length(levels(x))
`levels<-` <- function(x, value) {
  if (!is.factor(x)) return(structure(x, levels = value))
  new <- if (is.list(value)) rep(names(value), lengths(value))[match(levels(x), unlist(value))] else as.character(value)
  if (length(new) < nlevels(x)) stop("number of levels differs")
  distinct <- if (is.list(value)) names(value) else unique(new[!is.na(new)])
  structure(match(new, distinct)[as.integer(x)], names = names(x), levels = distinct, class = class(x))
}
droplevels <- function(x) factor(x)
addNA <- function(x) factor(x, unique(c(levels(as.factor(x)), NA)), exclude = NULL)
relevel <- function(x, ref) {
  if (is.numeric(ref)) ref <- levels(x)[ref]
  if (!(ref %in% levels(x))) stop("'", ref, "' must be an existing level")
  factor(x, union(ref, levels(x)))
}
reorder <- function(x, X, FUN = mean, ..., decreasing = FALSE) {
  scores <- tapply(X, x, FUN, ...)
  structure(factor(x, names(scores)[order(scores, decreasing = decreasing)]), scores = scores)
}
gl <- function(n, k, length = n * k, labels = seq_len(n), ordered = FALSE) {
  factor(rep_len(rep(seq_len(n), each = k), length), seq_len(n), labels, ordered = ordered)
}
# For each element, the position of its cell in an array with a dimension for each factor.
.cells <- function(factors) {
  cells <- 0L
  for (one in rev(factors)) cells <- cells * nlevels(one) + as.integer(one) - 1L
  cells + 1L
}
interaction <- function(..., drop = FALSE, sep = ".", lex.order = FALSE) {
  if (lex.order) .refuse("argument 'lex.order' of 'interaction'")
  factors <- lapply(if (is.list(..1)) ..1 else list(...), as.factor)
  labels <- Reduce(function(fast, slow) as.vector(outer(fast, slow, paste, sep = sep)), lapply(factors, levels))
  all <- structure(.cells(factors), levels = labels, class = "factor")
  if (drop) factor(all) else all
}
cut <- function(x, breaks, labels = NULL, include.lowest = FALSE, right = TRUE, dig.lab = 3L, ordered_result = FALSE) {
  if (!is.numeric(x)) stop("'x' must be numeric")
  if (length(breaks) == 1) {
    if (breaks < 2) stop("invalid number of intervals")
    ends <- range(x, na.rm = TRUE)
    width <- ends[2] - ends[1]
    margin <- c(-1, 1) * (if (width > 0) width else if (ends[1] != 0) abs(ends[1]) else 1) / 1000
    if (width == 0) ends <- ends + margin
    breaks <- seq(ends[1], ends[2], length.out = breaks + 1)
    if (width > 0) breaks[c(1, length(breaks))] <- ends + margin
  }
  breaks <- sort(as.numeric(breaks))
  if (anyDuplicated(breaks)) stop("'breaks' are not unique")
  count <- length(breaks) - 1
  codes <- findInterval(x, breaks, rightmost.closed = include.lowest, left.open = right)
  codes[codes < 1 | codes > count] <- NA
  if (isFALSE(labels)) return(codes)
  if (is.null(labels)) {
    repeat {
      shown <- formatC(breaks, digits = dig.lab, width = 1)
      if (!anyDuplicated(shown) || dig.lab >= 12) break
      dig.lab <- dig.lab + 1
    }
    opening <- ifelse(!right | include.lowest & seq_len(count) == 1, "[", "(")
    closing <- ifelse(right | include.lowest & seq_len(count) == count, "]", ")")
    labels <- paste0(opening, shown[-(count + 1)], ",", shown[-1], closing)
  }
  if (length(labels) != count) stop("number of intervals and length of 'labels' differ")
  factor(codes, seq_len(count), labels, ordered = ordered_result)
}

split <- function(x, f, ...) UseMethod("split")
split.default <- function(x, f, drop = FALSE, sep = ".") {
  .split(x, if (is.list(f)) interaction(f, drop = drop, sep = sep) else if (drop) factor(f) else as.factor(f))
}
`split<-` <- function(x, f, drop = FALSE, value) {
  places <- split(seq_along(x), f, drop)
  for (at in seq_along(places)) x[places[[at]]] <- value[[(at - 1) %% length(value) + 1]]
  x
}
unsplit <- function(value, f) {
  all <- unname(value[[1]])[rep(NA_integer_, length(if (is.list(f)) f[[1]] else f))]
  split(all, f) <- value
  all
}
ave <- function(x, ..., FUN = mean) {
  if (...length() == 0) x[] <- FUN(x) else split(x, list(...)) <- lapply(split(x, list(...)), FUN)
  x
}
tapply <- function(X, INDEX, FUN = NULL, ..., default = NA, simplify = TRUE) {
  factors <- lapply(if (is.list(INDEX)) INDEX else list(INDEX), as.factor)
  if (any(lengths(factors) != length(X))) stop("arguments must have same length")
  if (is.null(FUN)) return(.cells(factors))
  labels <- lapply(factors, levels)
  extents <- lengths(labels, use.names = FALSE)
  groups <- .split(X, structure(.cells(factors), levels = as.character(seq_len(prod(extents)))))
  filled <- lengths(groups) > 0
  results <- lapply(unname(groups[filled]), FUN, ...)
  is_flat <- simplify && all(lengths(results) == 1)
  cells <- array(if (is_flat) default else list(NULL), extents, labels)
  cells[filled] <- if (is_flat) unlist(results, recursive = FALSE) else results
  cells
}
rowsum <- function(x, group) {
  x <- as.matrix(x)
  do.call(rbind, lapply(split(seq_len(nrow(x)), group), function(rows) apply(x[rows, , drop = FALSE], 2, sum)))
}
