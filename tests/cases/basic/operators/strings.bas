10 LET A$ = "ab"
20 LET B$ = A$
30 LET A$ = A$ + "c" + A$
40 PRINT A$, B$, A$ > B$, B$ = "ab", "B" < "a", "" <> ""
