#!/usr/bin/env Rscript
text <- strrep("word ", 24); writeLines(formatUL(c("a", text))); writeLines(formatUL(text, "->", 2, 30)); formatUL(character())
formatOL(letters[1:10]); formatOL(1:4, "i"); formatOL(c("x", "y"), "A", start = 3); writeLines(formatOL(strrep("word ", 24)))
text <- strrep("word ", 14); writeLines(formatDL(c("a", strrep("c", 21), strrep("c", 22)), rep(text, 3))); writeLines(formatDL("a", text, "list", 40))
e <- new.env(); e$b <- 1:3; e$a <- list(1, list(2)); e$f <- function(x) 1; ls.str(e); ls.str(envir = e, pattern = "b")
symnum(diag(2) == 1); symnum(c(TRUE, FALSE, NA)); show(1:2)
