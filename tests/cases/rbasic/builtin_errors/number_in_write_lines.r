writeLines(1)
