sort(1:2, decreasing = NA)
