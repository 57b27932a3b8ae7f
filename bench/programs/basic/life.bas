10 REM Two-dimensional arrays: the game of Life in a walled square
20 LET N = 200
30 LET ROUNDS = 700
40 DIM A(N + 1, N + 1), B(N + 1, N + 1)
50 LET S = 42
60 FOR I = 1 TO N
70 FOR J = 1 TO N
80 LET S = S * 16807 - S * 16807 / 2147483647 * 2147483647
90 IF S < 800000000 THEN LET A(I, J) = 1
100 NEXT J
110 NEXT I
120 LET T = 0
130 FOR G = 1 TO ROUNDS
140 FOR I = 1 TO N
150 FOR J = 1 TO N
160 LET C = A(I - 1, J - 1) + A(I - 1, J) + A(I - 1, J + 1) + A(I, J - 1)
170 LET C = C + A(I, J + 1) + A(I + 1, J - 1) + A(I + 1, J) + A(I + 1, J + 1)
180 LET B(I, J) = 0
190 IF C = 3 OR C = 2 AND A(I, J) = 1 THEN LET B(I, J) = 1
200 NEXT J
210 NEXT I
220 FOR I = 1 TO N
230 FOR J = 1 TO N
240 LET A(I, J) = B(I, J)
250 LET T = T + B(I, J)
260 NEXT J
270 NEXT I
280 NEXT G
290 PRINT T
