10 REM Roman numerals, from a table in DATA.
20 DIM Worth(12), Sign$(12)
30 DATA 1000, "M", 900, "CM", 500, "D", 400, "CD", 100, "C", 90, "XC"
40 DATA 50, "L", 40, "XL", 10, "X", 9, "IX", 5, "V", 4, "IV", 1, "I"
50 FOR I = 0 TO 12: READ Worth(I), Sign$(I): NEXT
60 DATA 14, 1964, 1978, 2019, 3888, 0
70 READ N
80 IF N = 0 THEN END
90 LET Rest = N: LET Roman$ = ""
100 FOR I = 0 TO 12
110 IF Rest >= Worth(I) THEN LET Roman$ = Roman$ + Sign$(I): LET Rest = Rest - Worth(I): GOTO 110
120 NEXT
130 PRINT N; TAB(7); Roman$
140 GOTO 70
