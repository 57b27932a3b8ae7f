10 PRINT "ab" * 2
