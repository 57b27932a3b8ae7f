10 let total = 1
20 Let format = 2
30 LET remainder = 3
40 pRiNt total + format + remainder
