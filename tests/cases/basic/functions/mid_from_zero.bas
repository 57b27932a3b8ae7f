10 PRINT MID$("abc", 0, 1)
