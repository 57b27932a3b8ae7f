10 IF 0 THEN LET A$ = 1
20 PRINT "before", "n=" + 1
