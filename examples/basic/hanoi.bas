10 REM The towers of Hanoi. GOSUB has no parameters, so arrays hold those of each level.
20 LET Discs = 3
30 DIM From(Discs), Onto(Discs)
40 LET N = Discs: LET From(N) = 1: LET Onto(N) = 3
50 GOSUB 80
60 END
70 REM Moves N discs from peg From(N) to peg Onto(N).
80 IF N = 0 THEN RETURN
90 LET From(N - 1) = From(N): LET Onto(N - 1) = 6 - From(N) - Onto(N)
100 LET N = N - 1: GOSUB 80: LET N = N + 1
110 PRINT "disc", N, "from", From(N), "to", Onto(N)
120 LET From(N - 1) = 6 - From(N) - Onto(N): LET Onto(N - 1) = Onto(N)
130 LET N = N - 1: GOSUB 80: LET N = N + 1
140 RETURN
