format("a", justify = "top")
