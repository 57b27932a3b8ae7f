#!/usr/bin/env Rscript
sum(-1:1 %in% 0)
7 %/% 2 * 2
-7 %/% 2
7.5 %/% 2
1e10 %% 3
5 %% -2
.1*3 == .3
sqrt(2)^2 == 2
1L:3L/2L
2147483647L + 1
as.integer(-2.9)
10 %% 0
10L %% 0L
trunc(1e10+.5)
ceiling(-.5)
sign(-2)
exp(-Inf)
log1p(0)
1e308*10-Inf
max(NA,1)
max(NaN,1)
min(NA,1,na.rm=TRUE)
sum(NA,NaN)
NA_integer_+1L
NA_real_
mean(c(1,NA))
is.finite(c(1,NA,Inf))
round(123.456,1)
round(-2.5)
round(1e-3,5)
signif(0.000123456,3)
cumsum(c(.1,.2,.3))
1:3*1e-20
c(1e-5,1e5)
100000*10
123456*1000
1/3*3
5e5
15e4
1e5+5
0.1+1e-10
c(1,1e-10)
1234.5678
1e3
12345678.9
TRUE*3
bitwXor(5L,3L)
bitwNot(5L)
bitwShiftR(-1,1)
bitwShiftL(1L,31L)
bitwAnd(2^31,1)
strtoi("80000000",16)
2^31
-2^31
as.integer(2^31-1)
sqrt(1e-20)
1e-308/1e10
acos(-1)
sinh(1)
cos(pi/2)
355/113
rev(10^(0:6))
10^-(1:5)
2^(1:40)
factorial(0:15)
cumprod(1:20)
exp(1:10)
1/(1:10)
