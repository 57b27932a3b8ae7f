10 PRINT "not printed"
20 PRINT (1 + 2
