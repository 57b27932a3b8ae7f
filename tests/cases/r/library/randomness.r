#!/usr/bin/env Rscript
set.seed(42); runif(3); rnorm(3); sample(10); sample(100, 3); sample(c("a", "b"), 5, replace = TRUE); rexp(3, 2)
sample(5, 5, prob = c(0.1, 0.2, 0.2, 0.2, 0.3)); sample(4, 10, TRUE, c(1, 1, 2, 2)); sample(1e9, 2); sample(1e5, 3)
sum(sample(300, 1000, TRUE, 1:300))
rbinom(5, 10, 0.3); sum(rbinom(5000, 100, 0.6)); sum(rbinom(5000, 1e5, 0.3))
rpois(5, 3); sum(rpois(5000, 12)); sum(rpois(5000, 500)); rgeom(5, 0.2)
sum(rgamma(2000, 0.5)); sum(rgamma(2000, 2)); sum(rgamma(2000, 20)); rchisq(2, 3); rt(2, 5)
sum(rexp(5000)); sum(rnorm(5000)); runif(1)
