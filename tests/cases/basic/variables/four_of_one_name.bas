10 DIM A(1), A$(1)
20 LET A = 1
30 LET A(1) = 2.5
40 LET A$ = "three"
50 LET A$(1) = "four"
60 LET a = 5
70 PRINT A, A(1), A$, A$(1), a, A(0), LEN(A$(0))
