rk4 <- function(f, y, h, steps) {
  path <- matrix(NA, steps, length(y))
  for (i in 1:steps) {
    k1 <- f(y); k2 <- f(y + h / 2 * k1); k3 <- f(y + h / 2 * k2); k4 <- f(y + h * k3)
    y <- y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    path[i, ] <- y
  }
  path
}
predators <- function(y) c(1.1 * y[1] - 0.4 * y[1] * y[2], 0.1 * y[1] * y[2] - 0.4 * y[2])
path <- rk4(predators, c(10, 10), 0.05, 400)
round(path[seq(100, 400, 100), ], 4); apply(path, 2, range)
