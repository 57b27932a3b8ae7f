rev(1:3, backwards = TRUE)
