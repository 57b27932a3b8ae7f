10 PRINT VAL("12 apples")
