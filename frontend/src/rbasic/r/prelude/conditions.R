# Conditions. The first argument of `try` and its like arrives as a function.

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
try <- function(expr, silent = FALSE, .call = NULL) {
  tryCatch(expr(), error = function(condition) {
    text <- .try.text(condition, .call)
    assign("text", text, envir = .last.error)
    if (!silent) cat(text, file = stderr())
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
packageStartupMessage <- function(...) message(...)
tryInvokeRestart <- function(r, ...) tryCatch(invokeRestart(r, ...), error = function(condition) invisible(NULL))
.continuations <- new.env()
callCC <- function(fun) {
  count <- get0("count", envir = .continuations, inherits = FALSE, ifnotfound = 0) + 1
  assign("count", count, envir = .continuations)
  name <- paste("continuation", count)
  body <- function() fun(function(value) invokeRestart(name, value))
  do.call("withRestarts", setNames(list(body, identity), c("expr", name)))
}
traceback <- function() cat("No traceback available \n")
gettext <- function(..., domain = NULL) c(...)
ngettext <- function(n, msg1, msg2) if (n == 1) msg1 else msg2
