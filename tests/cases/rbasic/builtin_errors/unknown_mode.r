vector("text", 1)
