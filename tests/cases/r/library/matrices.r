#!/usr/bin/env Rscript
nchar(strtoi("11",2))
mapply(function(a,b) NULL, 1:2, 1:2)
array(1:3)
tabulate(integer())
rowSums(matrix(1:4,2))/2
colnames(matrix(1))
nrow(t(1:3))
crossprod(1:3)
drop(1:3 %*% 1:3)
sum(diag(matrix(1:4,2)))
apply(matrix(1:4,2),1,function(r) r/sum(r))
prop.table(matrix(1:4,2),1)
addmargins(table(1:2,1:2))
cor(matrix(c(1,2,3,2,4,7),3))
m <- matrix(1:4,2,dimnames=list(from=c("a","b"),to=c("a","b")))
m %*% m
t(m)
m["a","b"]
m[1,,drop=FALSE]
crossprod(m)
apply(m,1,sum)
colSums(m)
m*2
cbind(m,m)
which(m>1,TRUE)
m[order(-m[,1]),]
lower.tri(m)
rev(m)
head(m,1)
scale(m)
sweep(m,1,1:2,"/")
aperm(m)
diag(m)
outer(1:2,1:2,function(i,j) ifelse(i==j,1,0))
array(1:8,c(2,2,2))[,,1] %*% diag(2)
det(diag(3)*2)
all(m==m)
mean(m)
range(m)
sort(m)
var(m)
unique(c(m))
table(m)
max.col(m)
as.numeric(m)
is.matrix(m)
rbind(m,z=0)
m[-1,]
matrix(c(1.5,2,3,4),2) %/% 2
round(m/3,2)
format(m)
paste(m)
m[m[,1]>1,]
mapply(sum,m)
sapply(1:2,function(j) m[,j])
lapply(1:2,function(i) m[i,])
trimws(format(m))
identical(m,m+0L)
toString(m)
dput(m)
str(m)
rowsum(1:3,c(1,1,2))
cumsum(m[,1])
nchar(m)
ifelse(m>2,1,0)
pmax(m,2)
exp(m)
m %o% 1
m %x% 1
-m
!m
m & TRUE
upper.tri(m)*m
replace(m,1,0L)
