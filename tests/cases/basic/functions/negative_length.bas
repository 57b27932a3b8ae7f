10 PRINT LEFT$("abc", ~1)
