#!/usr/bin/env Rscript
why <- function(code) tryCatch({ code; "allowed" }, error = conditionMessage)
limit <- 1:2; lockBinding("limit", environment())
why(limit <- 4); why(limit[1] <- 4L); why((function() limit <<- 4)()); why(assign("limit", 4, globalenv()))
(function() { limit <- 9; limit })()
unlockBinding("limit", globalenv()); why(limit <- 4)
e <- new.env(); e$a <- list(1); lockEnvironment(e)
why(e$b <- 1); why(e$a[[1]] <- 2); why(rm("a", envir = e))
lockBinding("a", e); why(e$a[[1]] <- 3); bindingIsLocked("a", e); environmentIsLocked(e); e$a
constant <- function(value) { lockBinding("value", environment()); function(new) value <<- new }
why(constant(1)(2))
