10 LET X = 100: LET K = 1
20 PRINT FNsum(1, 2), FNtwice$("ab"), FNPI, FN G(2), X
30 DEF FNsum(X, Y) = X + Y + K
40 DEF FNtwice$(S$) = S$ + S$
50 DEF FNPI = 4 * ATN(1)
60 DEF FN G(Y) = FNsum(Y, X)
