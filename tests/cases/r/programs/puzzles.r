#!/usr/bin/env Rscript
doors <- rep(FALSE,100)
for (p in 1:100) { i <- seq(p,100,p); doors[i] <- !doors[i] }
which(doors)
H <- 100
f <- rep(F,H)
which(Reduce(function(d,n) xor(d, 1:H %% n == 0), 1:H, f))
which(table(unlist(sapply(1:100, function(X) seq(0,100,by=X)))) %% 2 == 1)
spiral <- function(n) { stopifnot(is.numeric(n)); v <- rep(rep(c(1,n,-1,-n), length.out=2*n-1), rep(n:1, each=2)[-1]); matrix(order(cumsum(v))-1, n, byrow=TRUE) }
spiral(4)
zz <- function(n) { m <- outer(1:n,1:n,"+"); matrix(order(order(m, ifelse(m%%2==0,-1,1)*row(m)))-1,n) }
zz(3)
rot <- function(m) t(apply(m,2,rev))
rot(matrix(1:4,2))
perm <- function(v) { if (length(v)<=1) return(list(v)); do.call(c, lapply(seq_along(v), function(i) lapply(perm(v[-i]), function(p) c(v[i],p)))) }
sapply(perm(letters[1:3]), paste, collapse="")
do.call(rbind, perm(1:3))
ps <- function(s) { r <- list(c()); for (e in s) r <- c(r, lapply(r, c, e)); r }
ps(1:2)
P <- function(n) if (n==1) matrix(1) else { s <- P(n-1); do.call(rbind, lapply(1:n, function(i) cbind(i, s+(s>=i)))) }
P(3)
isPrime <- function(n) n==2L || all(n %% 2L:max(2,floor(sqrt(n))) != 0)
Filter(isPrime, 2:50)
sieve <- function(n) { p <- rep(TRUE,n); p[1] <- FALSE; for (i in 2:sqrt(n)) if (p[i]) p[seq.int(i*i,n,i)] <- FALSE; which(p) }
sieve(100)
sum(as.numeric(sieve(20000)))
"%gcd%" <- function(u,v) ifelse(u%%v!=0, v %gcd% (u%%v), v)
12 %gcd% 18
Reduce(function(a,b) a*b/(a %gcd% b), 1:20)
n <- 600851475143
f <- 2
while (n>1) if (n%%f==0) n <- n/f else f <- f+1
f
cat(600851475143, 4613732, 232792560, 25164150, 1e6, 1366, 5537376230, "\n")
print(76576500)
sum(1:1e6)
paste("sum", sum((1:100)^2))
2^1000
sprintf("%.0f", 2^100)
format(2^64, big.mark=",", scientific=FALSE)
sum(as.integer(strsplit(format(factorial(20), scientific=FALSE),"")[[1]]))
max(outer(900:999,900:999))
nchar(1e5)
rev(1e5:100002)
