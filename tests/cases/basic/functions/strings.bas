10 LET A$ = "příliš"
20 PRINT LEN(A$), LEFT$(A$, 2), RIGHT$(A$, 2), MID$(A$, 2, 3), MID$(A$, 5), ASC("ř"), CHR$(345)
30 PRINT LEFT$("abc", 9), RIGHT$("abc", 0) + "|", MID$("abc", 4, 1) + "|", MID$("abc", 2, 1)
40 PRINT STR$(~1.50) + STR(2), VAL(" 7.0 ") / 2, VAL("-7") / 2, VAL("1e2")
