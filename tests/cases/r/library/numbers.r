#!/usr/bin/env Rscript
union(1:3, 2:5); intersect(1:3, 2:5); setdiff(1:3, 2); 2 %in% 1:3; match("b", letters)
sort(c(3, 1, 2), decreasing = TRUE); order(c(2, 2, 1), c(2, 1, 3)); rank(c(10, 20, 10)); rle(c(1, 1, 2)); combn(4, 2)
bitwAnd(12L, 10L); bitwXor(12L, 10L); bitwShiftL(1L, 4L)
aperm(array(1:4, c(1, 2, 2))); 1:2 %o% 1:2; upper.tri(diag(2))
a <- matrix(c(4, 2, 2, 3), 2); crossprod(a); solve(a); solve(a, 1:2); det(a); chol(a)
median(1:4); var(1:4); sd(1:4); quantile(1:10); cor(1:5, c(2, 4, 5, 4, 5)); .Machine$double.eps
c(dnorm(1), pnorm(1.96), qnorm(0.975)); c(dbinom(3, 10, 0.5), pbinom(3, 10, 0.5), qbinom(0.3, 10, 0.5))
c(dpois(2, 3), ppois(2, 3), qpois(0.5, 3)); c(dt(1, 5), pt(2, 5), qt(0.975, 5)); c(dchisq(1, 2), pchisq(3.84, 1), qchisq(0.95, 3))
c(dexp(1, 2), pexp(1, 2), qexp(0.5, 2)); c(dunif(1, 0, 4), punif(1, 0, 4), qunif(0.5, 0, 4)); c(df(1, 3, 4), pf(2, 3, 4), qf(0.95, 3, 4))
c(dgamma(1, 2, 3), pgamma(1, 2, 3), qgamma(0.5, 2, 3)); c(dbeta(0.3, 2, 3), pbeta(0.3, 2, 3), qbeta(0.3, 2, 3))
c(dgeom(2, 0.3), pgeom(2, 0.3), qgeom(0.9, 0.3)); c(dhyper(1, 5, 6, 3), phyper(1, 5, 6, 3)); c(dnbinom(2, 3, 0.4), pnbinom(2, 3, 0.4))
