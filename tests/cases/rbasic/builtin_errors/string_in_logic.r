"a" & TRUE
