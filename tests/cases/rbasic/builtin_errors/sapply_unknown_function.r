sapply(1:2, "nothing")
