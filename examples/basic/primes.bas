10 REM The sieve of Eratosthenes, in the course's language alone: it runs under --strict.
20 LET N = 1000000
30 DIM Crossed(N)
40 LET Count = 0
50 FOR P = 2 TO N
60 IF Crossed(P) THEN GOTO 140
70 LET Count = Count + 1
80 LET Last = P
90 LET Multiple = P * P
100 IF Multiple > N THEN GOTO 140
110 LET Crossed(Multiple) = 1
120 LET Multiple = Multiple + P
130 GOTO 100
140 NEXT
150 PRINT Count, "primes up to", N, "and the last is", Last
