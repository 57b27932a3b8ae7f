gcd <- function(a, b) if (b == 0) a else gcd(b, a %% b)
lcm <- function(a, b) a / gcd(a, b) * b
bezout <- function(a, b) {
  if (b == 0) return(c(a, 1, 0))
  r <- bezout(b, a %% b)
  c(r[1], r[3], r[2] - a %/% b * r[3])
}
gcd(1071, 462); bezout(240, 46)
multiple <- 1
for (k in 1:20) multiple <- lcm(multiple, k)
multiple
