paste("a", 1, TRUE); paste(1:3, c("x", "y"), sep = "-"); paste(1:3, collapse = "+"); paste0("n", 1:2, collapse = "")
paste("a", character(0)); paste(character(0)); paste(c(), collapse = ""); paste(); paste0(1/3, "", 2.50)
paste("a", c(), "b"); paste(matrix(1:4, 2)); paste(c("a", "b"), collapse = NULL); paste0(-1e-7)
