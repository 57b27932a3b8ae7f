str(uniroot(function(x) x^3 - 2 * x - 5, c(2, 3)))
uniroot(function(x, a) log(x) - a, lower = 0, upper = pi, a = 0.4)$root
tryCatch(uniroot(exp, c(0, 1)), error = conditionMessage)
optimize(function(x) x * exp(-x), c(0, 10), maximum = TRUE)
optimise(function(x, a) abs(x - a), c(0, 1), a = 0.3)$minimum
integrate(dnorm, -1.96, 1.96); integrate(dnorm, -Inf, Inf); integrate(log, 0, 1)
integrate(function(x) 1 / ((x + 1) * sqrt(x)), 0, Inf)
integrate(function(x, k) sin(k * x), 0, 1, k = 50, rel.tol = 1e-10)$subdivisions
tryCatch(integrate(function(x) 1 / x, 0, 1), error = conditionMessage)
tryCatch(integrate(function(x) 1, 0, 1), error = conditionMessage)
valley <- function(x) 100 * (x[2] - x[1]^2)^2 + (1 - x[1])^2
optim(c(-1.2, 1), valley)
misfit <- function(p, data) -sum(dnorm(data, p[1], exp(p[2]), log = TRUE))
fit <- optim(c(mean = 1, spread = 1), misfit, data = c(1.2, 3.4, 2.2, 5, 4.1), method = "BFGS", hessian = TRUE)
round(fit$par, 4); fit$counts; round(fit$hessian, 2)
x <- c(1, 2, 4, 7, 8); y <- c(3, 1, 4, 1, 5)
approx(x, y, n = 4); approxfun(x, y, "constant", rule = 2)(c(0, 3, 9))
spline(x, y, n = 6); splinefun(x, y, "natural")(c(0, 3.5, 9), deriv = 1)
convolve(1:3, c(2, 1, 0.5), type = "open"); convolve(x, c(1, 1) / 2, type = "filter"); convolve(x, y)
