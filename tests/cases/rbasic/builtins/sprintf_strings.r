sprintf("%s|%5s|%-5s|%.2s", "a", "b", "c", "xyz"); sprintf("%s %s %s", 1, 1/3, TRUE)
sprintf("100%%"); sprintf("plain"); sprintf("%2$s %1$s", "a", "b"); sprintf("%*d", 4, 7); sprintf("%-*d|", 3, 1)
sprintf("%d:%s", 1:4, c("a", "b")); sprintf(c("%d", "<%d>"), 5); sprintf("%d", numeric(0)); sprintf("%s", c())
sprintf("%.*f", 2, pi); sprintf(fmt = "%s", "named")
