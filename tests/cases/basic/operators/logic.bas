10 PRINT 2 AND 4, 2 OR 4, 0 OR 0, NOT 5, NOT 0.0, 0.5 AND 1
20 PRINT 1 < 1, 1 <= 1, 1 > 1, 1 >= 1, 1 <> 1, 1 = 1
30 PRINT 0 AND 1 / 0
