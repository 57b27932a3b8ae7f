#!/usr/bin/env Rscript
cat("╔══╗", "║é ║", "╚══╝", fill = 12); cat("aa", "bb", "cc", "dd", sep = "éé", fill = 10); cat("aa", "bb", "cc", "dd", labels = "éé", fill = 11)
