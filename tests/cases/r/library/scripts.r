#!/usr/bin/env Rscript
library(stats)
commandArgs(trailingOnly = TRUE)
input <- file("stdin"); open(input)
first <- readLines(input, n = 1); rest <- readLines(input); close(input)
first; sum(as.numeric(rest))
class(system.time(1 + 1))
quit(status = 0)
cat("not reached\n")
