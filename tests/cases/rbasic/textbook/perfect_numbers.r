divisors <- function(n) which(n %% seq_len(n %/% 2) == 0)
sums <- sapply(1:1300, function(n) sum(divisors(n)))
which(sums == seq_along(sums))
for (a in 2:1300) {
  b <- sums[a]
  if (b > a && b <= 1300 && sums[b] == a) cat(a, "and", b, "are amicable\n")
}
