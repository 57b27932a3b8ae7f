#!/usr/bin/env Rscript
iconv(c("é!", "a", NA), "UTF-8", "ASCII"); iconv("é", "UTF-8", "ASCII", sub = "?"); iconv("é", "UTF-8", "ASCII", sub = "byte"); iconv("é", "UTF-8", "UTF-8")
