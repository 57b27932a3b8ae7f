10 REM Strings: reverses and enciphers a label for each number, and counts palindromes
20 LET N = 1000000
30 LET T = 0
40 LET P = 0
50 FOR K = 1 TO N
60 LET A$ = STR$(K)
70 LET R$ = ""
80 LET C$ = "ID-"
90 FOR I = 1 TO LEN(A$)
100 LET D$ = MID$(A$, I, 1)
110 LET R$ = D$ + R$
120 LET C$ = C$ + CHR$(ASC(D$) + 17)
130 NEXT I
140 IF R$ = A$ THEN LET P = P + 1
150 LET T = T + LEN(C$) + ASC(RIGHT$(C$, 1))
160 NEXT K
170 PRINT P, T
