#!/usr/bin/env Rscript
f <- function(...) table(...)
a <- c(1,2)
table(a)
table(a,a+1)
names(dimnames(table(a)))
x <- table(c("a","b","b"))
x["b"]
x[2]/2
names(x)[x==max(x)]
x[order(-x)]
t(x)
unclass(x)
c(x)
as.list(x)
str(x)
paste(x)
cat(x,"\n")
for (v in x) print(v)
rev(sort(x))[1]
x["c"] <- 1
x
head(x,1)
sum(x)
mean(x)
x %% 2
log2(x)
sapply(x,identity)
is.na(x)
format(x)
rbind(x,x)
x+x
all(x==x)
unique(x)
dim(x)
ifelse(x>1,"y","n")
which(x>1)
diff(x)
x[-1]
outer(x,x)
f <- factor(c("a","b","a"))
f
levels(f)
as.integer(f)
table(f)
summary(f)
f[2]
f[2,drop=TRUE]
levels(f)[1] <- "z"
f
tapply(1:3,f,sum)
split(1:3,f)
str(f)
ifelse(f=="z",1,0)
nlevels(f)
factor(1:3,labels=c("x","y","z"),ordered=TRUE)
table(addNA(factor(c("a", NA, NA))))
factor(1:40)[1]
factor(1:40, ordered = TRUE)[1]
factor(paste0("level", 1:30))[1]
