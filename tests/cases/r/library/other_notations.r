#!/usr/bin/env Rscript
a <- as.hexmode(35)
b <- as.hexmode(42)
as.integer(a & b)
a | b
xor(a,b)
!a
as.roman(1990)
as.integer(as.roman("MCMXC"))
as.roman(c(1,4,9))+1
as.numeric(as.roman(c("X","IV")))
nchar("héllo", type="bytes")
iconv("a","UTF-8","ASCII")
Encoding("é")
enc2utf8("a")
validUTF8("a")
URLencode("a b/c?", reserved=TRUE)
URLdecode("a%20b")
utils::head(1:3,1)
