10 DIM V(1)
20 INPUT A, B
30 INPUT V(1)
40 INPUT N$, M$, C
50 INPUT "more: "; E$
60 PRINT A / 2, B, V(1), N$ + "|" + M$, C, LEN(E$)
