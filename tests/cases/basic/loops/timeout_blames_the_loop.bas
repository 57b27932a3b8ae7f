10 LET N = 0
20 REM the loop starts here
30 GOTO 20
