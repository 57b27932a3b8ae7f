#!/usr/bin/env Rscript
con <- textConnection("a b\nc d")
readLines(con)
close(con)
