digits <- 1
for (k in 2:50) {
  carry <- 0
  for (i in seq_along(digits)) {
    product <- digits[i] * k + carry
    digits[i] <- product %% 10
    carry <- product %/% 10
  }
  while (carry > 0) {
    digits[length(digits) + 1] <- carry %% 10
    carry <- carry %/% 10
  }
}
cat(rev(digits), "\n", sep = ""); sum(digits); factorial(50)
