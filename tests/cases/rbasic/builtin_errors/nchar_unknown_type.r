nchar("a", "words")
