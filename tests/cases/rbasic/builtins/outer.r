outer(1:2, 1:3); outer(1:2, 1:2, "+"); outer(1:2, 1:3, function(x, y) 10 * x + y); outer(1:2, 1:2, FUN = "==")
outer(c("a", "b"), 1:2, paste, sep = ""); dim(outer(2, 3)); dim(outer(numeric(0), 1:2)); outer(5:6, 2:3, "%%")
