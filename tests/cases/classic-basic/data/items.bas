10 READ A$,B$,C$,D,E$,F,G$,H:PRINT A$"|"B$"|"C$"|"D;E$;F;"|"G$"|"H
20 DATA  two words , "a,b:c" ,1.50,-1E2:DATA FOR TO,,
30 RESTORE 40:READ X:RESTORE:READ A$:PRINT X;A$
40 DATA +.5
