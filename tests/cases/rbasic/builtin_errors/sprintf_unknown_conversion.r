sprintf("%y", 1)
