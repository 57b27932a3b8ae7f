outer(1:2, 1:2, function(x, y) 1)
