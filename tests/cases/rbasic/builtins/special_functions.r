x <- c(-2, -0.5, 0, 1, 5, NA)
sinh(x); cosh(x); tanh(x); gamma(x); lgamma(x); is.finite(c(x, Inf)); is.infinite(c(1, NA, -Inf))
signif(123456.789); signif(c(123456, 0.00123456, -1.55, 0, Inf, NA), 2); signif(25, 1); signif(pi, 0:3); signif(1000, 1)
