10 PRINT "a", "b"; "c"
20 PRINT "no end";
30 PRINT " of line",
40 PRINT 1
50 PRINT
60 PRINT "x=" 5 "y=" LEN("ab")
