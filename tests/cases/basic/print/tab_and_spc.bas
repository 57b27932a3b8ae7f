10 PRINT "a"; TAB(5); "b"; TAB(2); "c"; SPC(3); "d"
20 PRINT "žluť"; TAB(6); "|"
30 PRINT TAB(3)
40 PRINT SPC(~1)
