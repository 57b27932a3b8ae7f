#!/usr/bin/env Rscript
# Writes DNA sequences: one repeated, and two drawn with given frequencies.

width <- 60L
seed <- 42

next_random <- function() {
  seed <<- (seed * 3877 + 29573) %% 139968
  seed / 139968
}

write_repeated <- function(title, pattern, size) {
  cat(">", title, "\n", sep = "")
  doubled <- paste0(pattern, pattern)
  start <- 0
  while (size > 0) {
    count <- min(width, size)
    cat(substr(doubled, start + 1, start + count), "\n", sep = "")
    start <- (start + count) %% nchar(pattern)
    size <- size - count
  }
}

write_random <- function(title, frequencies, size) {
  cat(">", title, "\n", sep = "")
  codes <- names(frequencies)
  bounds <- cumsum(unname(frequencies))
  while (size > 0) {
    line <- character(min(width, size))
    for (i in seq_along(line)) {
      point <- next_random()
      pick <- 1L
      while (pick < length(bounds) && bounds[[pick]] < point) pick <- pick + 1L
      line[[i]] <- codes[[pick]]
    }
    cat(paste(line, collapse = ""), "\n", sep = "")
    size <- size - length(line)
  }
}

alu <- paste0(
  "GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCACTTTGGGAGGCCGAGGCGGGCGGATCACCTGAGGTC",
  "AGGAGTTCGAGACCAGCCTGGCCAACATGGTGAAACCCCGTCTCTACTAAAAATACAAAAATTAGCCGGGCG",
  "TGGTGGCGCGCGCCTGTAATCCCAGCTACTCGGGAGGCTGAGGCAGGAGAATCGCTTGAACCCGGGAGGCGG",
  "AGGTTGCAGTGAGCCGAGATCGCGCCACTGCACTCCAGCCTGGGCGACAGAGCGAGACTCCGTCTCAAAAA"
)
ambiguous <- c(a = 0.27, c = 0.12, g = 0.12, t = 0.27, setNames(rep(0.02, 11), strsplit("BDHKMNRSVWY", "")[[1]]))
human <- c(a = 0.3029549426680, c = 0.1979883004921, g = 0.1975473066391, t = 0.3015094502008)

n <- 250000
write_repeated("ONE Homo sapiens alu", alu, 2 * n)
write_random("TWO IUB ambiguity codes", ambiguous, 3 * n)
write_random("THREE Homo sapiens frequency", human, 5 * n)
