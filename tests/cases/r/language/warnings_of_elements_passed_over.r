# An element that the result does not need still gives its warning.
try_on <- function(name, f, good, bad) {
  for (i in 1:30) f(good)
  cat(name, tryCatch({ f(bad); "none" }, warning = function(w) conditionMessage(w)), "\n")
}
good <- (1:30) + 0.5
bad <- good; bad[30] <- -1
try_on("any", function(x) any(sqrt(x) > 1), good, bad)
try_on("length", function(x) length(sqrt(x)), good, bad)
try_on("head", function(x) sum(head(log(x), 2)), good, bad)
try_on("slice", function(x) sum(sqrt(x)[1:2]), good, bad)
try_on("element", function(x) sqrt(x)[1], good, bad)
try_on("unused", function(x) { sqrt(x); 1 }, good, bad)
try_on("in", function(x) sqrt(1.5) %in% sqrt(x), good, bad)
try_on("scalar", function(x) log(x), 1, -1)
try_on("short", function(x) sqrt(x), c(1, 2), c(1, -1))
good <- 1:30 + 0L
bad <- good; bad[30] <- 2147483647L
try_on("all", function(x) all(x + 1L < 0L), good, bad)
try_on("count", function(x) length(x * 2L), good, bad)
try_on("none", function(x) rep(x + 1L, 0), good, bad)
