#!/usr/bin/env Rscript
options(scipen=999)
2^100
1e-20
as.character(1e20)
paste(1e15)
factorial(30)
sum(c(0.1,0.2,0.3))==0.6
print(sum(1/(1:1000)^2),digits=20)
print(mean(c(0.1,0.2,0.4)),digits=20)
print(cumsum(rep(0.1,10)),digits=17)
print(prod(1:25),digits=22)
print(sqrt(2)^2,digits=20)
print(2^0.5,digits=20)
print(10^(1:22)==cumprod(rep(10,22)))
print(factorial(18:25),digits=22)
print(choose(60,30),digits=20)
print(choose(100,50),digits=22)
print(1.1^50,digits=20)
floor(log10(1000))
27^(1/3)==3
64^(1/3)==4
1000^(1/3)==10
print(var(c(.1,.2,.7)),digits=20)
2^63 %% 10
1e18 %% 7
1e18 %/% 7
0.3 %% 0.1
1 %/% 0.1
-7 %% -3
Inf %% 2
5 %% Inf
-5 %% Inf
3^40 %% 1000
print(3^40,digits=22)
print(7^30,digits=22)
factorial(171)
factorial(0.5)
(-8)^(1/3)
0^0
round(1e15+0.5)
round(2.675,2)
round(c(0.285,1.005,2.5e-3),c(2,2,3))
print(factorial(100),digits=22)
print(factorial(c(30,50,70)),digits=22)
