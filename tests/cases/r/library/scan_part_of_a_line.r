#!/usr/bin/env Rscript
input <- file("stdin", "r")
count <- scan(input, n = 1, quiet = TRUE)
scan(input, n = count + 1, quiet = TRUE)
readLines(input)
text <- textConnection(c("a b c", "d"))
scan(text, "", 2, quiet = TRUE)
scan(text, "", quiet = TRUE)
