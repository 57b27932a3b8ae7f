# `all.equal`, and its account of a difference.

all.equal <- function(target, current, ...) UseMethod("all.equal")
all.equal.default <- function(target, current, tolerance = 1.5e-8, scale = NULL, check.names = TRUE,
                              check.attributes = TRUE) {
  if (identical(target, current)) return(TRUE)
  if (length(scale) > 1) .refuse("'all.equal' with a scale for each element")
  layout <- function(x) if (check.attributes) attributes(`names<-`(x, NULL))
  is_plain <- is.vector(target) && is.vector(current)
  if (!is_plain && (is.atomic(target) || is.list(target)) && (is.atomic(current) || is.list(current))) {
    if (check.attributes && check.names && !identical(names(target), names(current))) return(.unequal("names"))
    if (!identical(layout(target), layout(current))) return(.unequal("attributes"))
  }
  is_even <- length(target) == length(current)
  if (mode(target) != mode(current) || !is.atomic(target) && !is.list(target)) {
    if (!is_plain || is.list(target) || is.list(current) || !is_even || !is.null(c(names(target), names(current)))) return(.unequal("modes"))
    return(c(paste0("Modes: ", mode(target), ", ", mode(current)), paste0("target is ", mode(target), ", current is ", mode(current))))
  }
  sizes <- paste0("engths (", length(target), ", ", length(current), ") differ")
  if (!is_even && is.numeric(target)) {
    return(if (is.null(names(target)) == is.null(names(current))) paste0("Numeric: l", sizes) else .unequal("lengths"))
  }
  shared <- seq_len(min(length(target), length(current)))
  labels <- list(names(target)[shared], names(current)[shared])
  has_names <- !vapply(labels, is.null, NA)
  of_names <- if (!check.names || !check.attributes || !any(has_names)) NULL
    else if (!all(has_names)) paste("names for", c("target", "current")[has_names], "but not for", c("target", "current")[!has_names])
    else sprintf("Names: %s", .unlike.elements(labels[[1]], labels[[2]]))
  if (length(of_names) > 0 && !is_even || !is_plain && !is_even) return(.unequal("lengths"))
  of_lengths <- if (is_even) NULL
    else if (is.list(target)) paste("Length mismatch: comparison on first", length(shared), "components")
    else sprintf(if (is.character(target)) "L%s (string compare on first %d)" else "L%s (comparison on first %d components)", sizes, length(shared))
  of_items <- if (!is.list(target)) .unlike.elements(as.vector(target)[shared], as.vector(current)[shared], tolerance, scale)
  if (is.list(target)) for (at in shared) {
    found <- all.equal(target[[at]], current[[at]], tolerance = tolerance, scale = scale, check.names = check.names, check.attributes = check.attributes)
    if (inherits(found, "all.equal")) return(found)
    is_named <- all(has_names) && identical(labels[[1]][at], labels[[2]][at])
    if (!isTRUE(found)) of_items <- c(of_items, paste0("Component ", if (is_named) dQuote(labels[[1]][at]) else at, ": ", found))
  }
  found <- c(of_names, of_lengths, of_items)
  if (length(found) == 0) TRUE else found
}
# How two vectors of one mode and length differ, or NULL.
.unlike.elements <- function(target, current, tolerance, scale) {
  if (any(is.na(target) != is.na(current))) {
    return(paste("'is.NA' value mismatch:", sum(is.na(current)), "in current", sum(is.na(target)), "in target"))
  }
  differs <- which(target != current)
  count <- length(differs)
  if (count == 0) return(NULL)
  if (!is.numeric(target)) {
    return(paste(count, if (is.logical(target)) "element" else "string", if (count > 1) "mismatches" else "mismatch"))
  }
  gap <- mean(abs(target[differs] - current[differs]))
  size <- if (is.null(scale)) mean(abs(target[differs])) else scale
  is_relative <- !is.null(scale) || is.finite(size) && size > tolerance
  if (is_relative) gap <- gap / size
  if (!is.na(gap) && gap <= tolerance) return(NULL)
  kind <- if (!is_relative || isTRUE(scale == 1)) "absolute" else if (is.null(scale)) "relative" else "scaled"
  paste("Mean", kind, "difference:", format(gap))
}
# That two values differ is right, but R's words for how are not known: so they cannot be printed.
.unequal <- function(what) structure(paste("The", what, "differ"), class = "all.equal")
print.all.equal <- function(x, ...) .refuse("account of this difference by 'all.equal'")
