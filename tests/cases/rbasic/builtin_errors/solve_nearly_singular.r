solve(1 / outer(1:14, 0:13, "+"))
