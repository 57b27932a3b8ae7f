#!/usr/bin/env Rscript
p <- c(a = 0.01, b = 0.04, c = NA, d = 0.03, e = 0.6, f = 0.005); sapply(p.adjust.methods[-3], p.adjust, p = p); p.adjust(p, n = 10)
