#!/usr/bin/env Rscript
bst <- function(t, k) { if (is.null(t)) return(list(k=k, l=NULL, r=NULL)); if (k < t$k) t$l <- bst(t$l, k) else t$r <- bst(t$r, k); t }
t <- Reduce(bst, c(5,2,8,1), NULL)
t <- NULL
for (k in c(5,2,8)) t <- bst(t,k)
str(t)
t
io <- function(t) if (!is.null(t)) c(io(t$l), t$k, io(t$r))
io(t)
unlist(t)
rapply(t, function(x) x+1, how="list")
flat <- function(l) if (is.list(l)) do.call(c, lapply(l, flat)) else list(l)
length(flat(list(1,list(2,list(3)))))
dput(t)
toString(t)
as.character(t)
paste(list(1:2,"a",list(1)))
identical(t,t)
all.equal(t,t)
rev(t)[1]
t[c("k","zz")]
names(unlist(list(a=1:2,b=list(1,c=2))))
cat(unlist(t), "\n")
cat(str(1))
print(unlist(list(1,"a",TRUE)))
huff <- function(s) { t <- sort(table(strsplit(s,"")[[1]])); nodes <- lapply(names(t), function(n) list(ch=n, w=t[[n]])); while (length(nodes)>1) { o <- order(sapply(nodes, `[[`, "w")); a <- nodes[[o[1]]]; b <- nodes[[o[2]]]; nodes <- c(nodes[-o[1:2]], list(list(l=a, r=b, w=a$w+b$w))) }; walk <- function(n, p="") if (!is.null(n$ch)) setNames(p, n$ch) else c(walk(n$l, paste0(p,0)), walk(n$r, paste0(p,1))); walk(nodes[[1]]) }
huff("this is an example")
