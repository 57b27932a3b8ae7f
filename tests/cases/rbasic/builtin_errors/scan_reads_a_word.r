scan("stdin", quiet = TRUE)
