sieve <- function(n) {
  prime <- rep(TRUE, n)
  prime[1] <- FALSE
  for (p in 2:floor(sqrt(n))) if (prime[p]) prime[seq(p * p, n, by = p)] <- FALSE
  which(prime)
}
sieve(60)
primes <- sieve(20000)
length(primes); sum(diff(primes) == 2); primes[which.max(diff(primes))]
