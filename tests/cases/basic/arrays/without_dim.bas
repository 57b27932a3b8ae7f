10 PRINT "before"
20 LET A(1) = 2
