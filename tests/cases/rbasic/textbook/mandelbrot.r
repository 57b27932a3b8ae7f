for (y in seq(-1, 1, by = 0.25)) {
  line <- ""
  for (x in seq(-2, 0.5, by = 0.0625)) {
    re <- 0; im <- 0; k <- 0
    while (k < 50 && re^2 + im^2 <= 4) { t <- re^2 - im^2 + x; im <- 2 * re * im + y; re <- t; k <- k + 1 }
    line <- paste0(line, if (k == 50) "#" else ".")
  }
  cat(line, "\n", sep = "")
}
