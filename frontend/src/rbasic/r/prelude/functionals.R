# Functions of functions, environments, and the default methods of the built-in generics.

Filter <- function(f, x) x[which(as.logical(unlist(lapply(x, f))))]
Position <- function(f, x, right = FALSE, nomatch = NA_integer_) {
  f <- match.fun(f)
  for (at in if (right) rev(seq_along(x)) else seq_along(x)) if (f(x[[at]])) return(at)
  nomatch
}
Find <- function(f, x, right = FALSE, nomatch = NULL) {
  at <- Position(f, x, right, 0L)
  if (at > 0) x[[at]] else nomatch
}
Negate <- function(f) {
  f <- match.fun(f)
  function(...) !f(...)
}
Vectorize <- function(FUN, vectorize.args = NULL, SIMPLIFY = TRUE, USE.NAMES = TRUE) {
  params <- formalArgs(FUN)
  if (is.null(vectorize.args)) vectorize.args <- setdiff(params, "...")
  function(...) {
    given <- list(...)
    labels <- if (is.null(names(given))) character(length(given)) else names(given)
    labels[labels == ""] <- c(setdiff(params, c(labels, "...")), character(length(given)))[seq_len(sum(labels == ""))]
    given <- setNames(given, labels)[order(match(labels, params))]
    varies <- names(given) %in% vectorize.args
    do.call(mapply, c(list(FUN = FUN), given[varies], list(MoreArgs = given[!varies], SIMPLIFY = SIMPLIFY, USE.NAMES = USE.NAMES)))
  }
}
# The parser has made `expr` a function.
replicate <- function(n, expr, simplify = "array") {
  if (!is.function(expr)) .refuse("'replicate' as a value")
  sapply(seq_len(n), function(round) expr(), simplify = simplify)
}
rapply <- function(object, f, classes = "ANY", deflt = NULL, how = c("unlist", "replace", "list"), ...) {
  how <- match.arg(how)
  visit <- function(x) {
    if (is.null(x)) {
      if (how != "replace") list()
    } else if (is.list(x)) {
      x[] <- lapply(x, visit)
      x
    } else if (classes[1] == "ANY" || inherits(x, classes)) f(x, ...)
    else if (how == "replace") x
    else deflt
  }
  if (how == "unlist") unlist(visit(object)) else visit(object)
}
match.arg <- function(arg, choices, several.ok = FALSE) {
  if (is.null(arg) || !several.ok && identical(arg, choices)) return(choices[1])
  if (!is.character(arg)) stop("'arg' must be NULL or a character vector")
  if (length(arg) == 1 && arg %in% choices) return(as.vector(arg))
  if (!several.ok && length(arg) != 1) stop("'arg' must be of length 1")
  found <- pmatch(arg, choices, nomatch = 0L, duplicates.ok = TRUE)
  if (all(found == 0)) stop("'arg' should be one of ", paste(dQuote(choices), collapse = ", "))
  choices[found]
}
forceAndCall <- function(n, FUN, ...) FUN(...)
is.primitive <- function(x) typeof(x) %in% c("builtin", "special")
isa <- function(x, what) if (is.object(x)) all(class(x) %in% what) else all(what %in% class(x))
as <- function(object, Class) {
  if (is.object(object) || !(Class %in% c("logical", "integer", "numeric", "character", "list"))) .refuse("'as' (S4 and reference classes)")
  if (is(object, Class)) object else as.vector(object, Class)
}
is.call <- function(x) inherits(x, "call")
is.symbol <- function(x) FALSE
is.name <- function(x) FALSE
is.expression <- function(x) FALSE
is.raw <- function(x) FALSE
isS4 <- function(object) FALSE
data.class <- function(x) if (is.object(x)) class(x)[1] else if (is.array(x)) class(x)[1] else mode(x)
getS3method <- function(f, class) match.fun(paste0(f, ".", class))
enableJIT <- function(level) 0L

mget <- function(x, envir, mode = "any", ifnotfound = NULL, inherits = FALSE) {
  fetch <- function(name, at) {
    if (exists(name, envir = envir, mode = mode, inherits = inherits)) get(name, envir = envir, mode = mode)
    else if (is.null(ifnotfound)) stop("value for ", sQuote(name), " not found", call. = FALSE)
    else ifnotfound[[(at - 1) %% length(ifnotfound) + 1]]
  }
  Map(fetch, x, seq_along(x))
}
list2env <- function(x, envir = NULL, parent = globalenv()) {
  if (is.null(envir)) envir <- new.env(length(x) > 100, parent, max(29, length(x)))
  for (name in names(x)) assign(name, x[[name]], envir = envir)
  envir
}
as.environment <- function(x) {
  if (is.environment(x)) x
  else if (is.list(x)) list2env(x, parent = emptyenv())
  else if (isTRUE(x == 1)) globalenv()
  else .refuse("search path")
}
eapply <- function(env, FUN, ..., all.names = FALSE, USE.NAMES = TRUE) {
  results <- lapply(as.list(env, all.names), FUN, ...)
  if (USE.NAMES) results else unname(results)
}
environmentName <- function(env) {
  if (identical(env, globalenv())) "R_GlobalEnv" else if (identical(env, emptyenv())) "R_EmptyEnv" else ""
}
is <- function(object, class2) {
  if (missing(class2)) .refuse("'is' without a class")
  class2 %in% c(.class2(object), if (is.vector(object) || is.array(object)) "vector", "ANY")
}

print.default <- function(x, ...) .default("print", x, ...)
format.default <- function(x, ...) .default("format", x, ...)
mean.default <- function(x, ...) .default("mean", x, ...)
rev.default <- function(x) .default("rev", x)
seq.default <- function(...) .default("seq", ...)
sort.default <- function(x, ...) .default("sort", x, ...)
unique.default <- function(x, ...) .default("unique", x, ...)
as.character.default <- function(x) .default("as.character", x)
as.list.environment <- function(x, ...) .default("as.list", x, ...)
as.list.default <- function(x, ...) .default("as.list", x, ...)
t.default <- function(x) .default("t", x)
duplicated.default <- function(x, ...) .default("duplicated", x, ...)
