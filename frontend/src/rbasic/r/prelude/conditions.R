# Conditions, the clock and input. The first argument of `try` and its like arrives as a function.

simpleCondition <- function(message, call = NULL) {
  structure(list(message = message, call = call), class = c("simpleCondition", "condition"))
}
simpleError <- function(message, call = NULL) errorCondition(message, class = "simpleError", call = call)
simpleWarning <- function(message, call = NULL) warningCondition(message, class = "simpleWarning", call = call)
simpleMessage <- function(message, call = NULL) {
  structure(list(message = message, call = call), class = c("simpleMessage", "message", "condition"))
}
errorCondition <- function(message, ..., class = character(), call = NULL) {
  structure(list(message = as.character(message), ..., call = call), class = c(class, "error", "condition"))
}
warningCondition <- function(message, ..., class = character(), call = NULL) {
  structure(list(message = as.character(message), ..., call = call), class = c(class, "warning", "condition"))
}
.last.error <- new.env()
try <- function(expr, silent = FALSE) {
  tryCatch(expr(), error = function(condition) {
    text <- .try.text(condition)
    assign("text", text, envir = .last.error)
    if (!silent) cat(if (is.na(text)) paste0("Error : ", conditionMessage(condition), "\n") else text, file = stderr())
    invisible(structure(text, class = "try-error", condition = condition))
  })
}
geterrmessage <- function() get0("text", envir = .last.error, inherits = FALSE, ifnotfound = "")
suppressWarnings <- function(expr, classes = "warning") {
  withCallingHandlers(expr(), warning = function(it) if (inherits(it, classes)) invokeRestart("muffleWarning"))
}
suppressMessages <- function(expr, classes = "message") {
  withCallingHandlers(expr(), message = function(it) if (inherits(it, classes)) invokeRestart("muffleMessage"))
}
suppressPackageStartupMessages <- function(expr) expr()
warnings <- function() invisible(NULL)
gettext <- function(...) c(...)
ngettext <- function(n, msg1, msg2) if (n == 1) msg1 else msg2

.started <- .clock()
proc.time <- function() {
  elapsed <- round(.clock() - .started, 3)
  structure(c(user.self = elapsed, sys.self = 0, elapsed = elapsed, user.child = 0, sys.child = 0), class = "proc_time")
}
print.proc_time <- function(x, ...) {
  print(setNames(round(unclass(x)[1:3], 3), c("user", "system", "elapsed")))
  invisible(x)
}
system.time <- function(expr, gcFirst = TRUE) {
  before <- proc.time()
  expr()
  proc.time() - before
}
# A moment is good for subtracting from another, and nothing else.
Sys.time <- function() structure(.clock(), class = c("POSIXct", "POSIXt"))
print.POSIXct <- function(x, ...) .refuse("printing of dates")
format.POSIXct <- function(x, ...) .refuse("'format' of dates")
as.character.POSIXct <- function(x, ...) .refuse("'as.character' of dates")
`-.POSIXt` <- function(e1, e2) {
  if (inherits(e2, "POSIXt")) difftime(e1, e2) else structure(as.numeric(e1) - e2, class = class(e1))
}
difftime <- function(time1, time2, units = "auto") {
  if (!inherits(time1, "POSIXt") || !inherits(time2, "POSIXt")) .refuse("'difftime' of dates")
  seconds <- as.numeric(time1) - as.numeric(time2)
  spans <- c(secs = 1, mins = 60, hours = 3600, days = 86400)
  units <- if (units == "auto") names(spans)[max(1, sum(abs(seconds) >= spans))] else match.arg(units, names(spans))
  structure(seconds / spans[[units]], class = "difftime", units = units)
}
format.difftime <- function(x, ...) paste(format(as.vector(x), ...), attr(x, "units"))
print.difftime <- function(x, ...) {
  cat("Time difference of ", format(x, ...), "\n", sep = "")
  invisible(x)
}
gc <- function(...) invisible(NULL)

readline <- function(prompt = "") {
  cat(prompt, "\n", sep = "")
  ""
}
scan <- function(file = "", what = double(), n = -1, sep = "", quiet = FALSE, nlines = 0, text = NULL, nmax = -1) {
  if (is.null(text) && identical(file, "")) .refuse("'scan' of the script's own text")
  if (is.list(what)) .refuse("'scan' of records")
  lines <- if (is.null(text)) readLines(file, if (nlines > 0) nlines else -1) else unlist(strsplit(text, "\n"))
  lines <- lines[nzchar(trimws(lines))]
  if (any(grepl("[\"']", lines))) .refuse("'scan' of quoted fields")
  fields <- if (sep == "") strsplit(trimws(lines), "[ \t]+") else strsplit(paste0(lines, sep), sep, fixed = TRUE)
  fields <- as.character(unlist(fields))
  if (max(n, nmax) > 0) fields <- head(fields, max(n, nmax))
  fields[fields == "NA"] <- NA
  values <- suppressWarnings(as.vector(fields, typeof(what)))
  wrong <- fields[is.na(values) & !is.na(fields) & nzchar(fields)]
  if (length(wrong) > 0) stop("scan() expected '", if (is.double(what)) "a real" else "an integer", "', got '", wrong[1], "'")
  if (!quiet) cat("Read ", length(values), if (length(values) == 1) " item\n" else " items\n", sep = "", file = stderr())
  values
}
write <- function(x, file = "data", ncolumns = if (is.character(x)) 1 else 5, append = FALSE, sep = " ") {
  cat(x, file = file, sep = c(rep(sep, ncolumns - 1), "\n"))
}
