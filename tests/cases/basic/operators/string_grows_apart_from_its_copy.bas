10 LET A$ = "a"
20 FOR I = 1 TO 4
30 IF I = 3 THEN LET B$ = A$
40 LET A$ = A$ + MID$("xž", 1 + I / 4, 1)
50 NEXT I
60 LET A$ = A$ + A$
70 PRINT A$, B$, LEN(A$)
