# Long vectors go through fused loops, and single numbers do not.
x <- c(sin(1:3000) * 9, 0, -0, 2.5, NA, Inf, -Inf)
agree <- function(f) identical(f(x), sapply(x, f))
agree(function(x) abs(x) + sqrt(x)); agree(function(x) floor(x) - ceiling(x) * trunc(x) + round(x))
agree(function(x) exp(x) * sign(x) + log(x)); agree(function(x) sin(x) / cos(x) - atan(x))
agree(function(x) pmin(x, 1) + pmax(x, 0)); agree(function(x) ifelse(is.na(x) | x > 1, x %% 2, x %/% 3) + 0)
