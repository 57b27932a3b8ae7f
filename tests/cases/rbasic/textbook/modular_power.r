power_mod <- function(base, exponent, modulus) {
  result <- 1
  while (exponent > 0) {
    if (exponent %% 2 == 1) result <- (result * base) %% modulus
    base <- base^2 %% modulus
    exponent <- exponent %/% 2
  }
  result
}
secret <- sapply(c(72, 105, 33), power_mod, exponent = 17, modulus = 3233)
secret
sapply(secret, power_mod, 413, 3233)
