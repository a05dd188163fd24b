10 READ A$,B$,C$,I,X(I)
20 PRINT "(";A$;")(";B$;")(";C$;")";X(2)
30 RESTORE
40 READ A$
50 INPUT I,X(I),B$,C$
60 PRINT A$;X(3);"(";B$;")(";C$;")"
70 DATA  TWO  WORDS , " A, B ",1E1
80 DATA +2.,-.5E1
90 END
