#!/usr/bin/env Rscript
memo <- function(f) { cache <- new.env(); function(...) { key <- paste(..., sep="_"); if (!exists(key, envir=cache, inherits=FALSE)) assign(key, f(...), envir=cache); get(key, envir=cache) } }
fib <- memo(function(n) if (n<2) n else fib(n-1)+fib(n-2))
fib(60)
fib2 <- local({ m <- c(1,1); function(n) { if (is.na(m[n])) m[n] <<- fib2(n-1)+fib2(n-2); m[n] } })
fib2(50)
h <- new.env()
for (w in c("the","cat","the","hat")) h[[w]] <- if (is.null(h[[w]])) 1 else h[[w]]+1
for (k in ls(h)) cat(k, h[[k]], "\n")
unlist(mget(ls(h), envir=h))
sort(unlist(as.list(h)))
sapply(h, identity)
unlist(eapply(h, sqrt))
for (k in names(h)) cat(k,"")
e <- new.env()
for (i in 1:200) assign(as.character(i*7), i, e)
e[["7"]] <- 0
tail(names(e))
exists("T")
exists("sum")
exists("median")
exists("zzz")
is.null(e$q)
get("median")(1:3)
match.fun("nrow")(diag(2))
e <- new.env()
e$one <- 1
e$two <- 2
e$three <- 3
unlist(as.list(e))
names(e)
eapply(e, function(x) x*2)
acc <- function() { total <- 0; this <- environment(); add <- function(x) { total <<- total+x; invisible(this) }; class(this) <- "Acc"; this }
a <- acc()
a$add(1)$add(2)
a$total
ls(a)
queue <- function() { v <- list(); f <- function(x) { if (missing(x)) { a <- v[[1]]; v <<- v[-1]; a } else { v[[length(v)+1]] <<- x; invisible(NULL) } }; f }
q <- queue()
q(1)
q("b")
q()
ls(environment(q))
environment(q)$v
get("v", environment(q))
as.list(environment(q))$v
for (n in c(24, 25, 73, 76, 200)) {
  table <- new.env()
  for (i in 1:n) table[[as.character(i * 7)]] <- i
  cat(n, head(names(table), 12), "\n")
}
