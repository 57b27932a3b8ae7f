#!/usr/bin/env Rscript
# The Sun and the four giant planets, with all pairs taken at once by `outer`.

mass <- 4 * pi^2 * c(1, 9.547919384243266e-4, 2.858859806661308e-4, 4.366244043351563e-5, 5.151389020466115e-5)
position <- rbind(
  c(0, 0, 0),
  c(4.841431442464721, -1.160320044027428, -0.1036220444711231),
  c(8.343366718244580, 4.124798564124305, -0.4035234171143214),
  c(12.89436956213913, -15.11115140169863, -0.2233075788926557),
  c(15.37969711485092, -25.91931460998796, 0.1792587729503712)
)
velocity <- 365.24 * rbind(
  c(0, 0, 0),
  c(1.660076642744037e-3, 7.699011184197404e-3, -6.904600169720630e-5),
  c(-2.767425107268624e-3, 4.998528012349172e-3, 2.304172975737639e-5),
  c(2.964601375647612e-3, 2.378471739594809e-3, -2.965895685402376e-5),
  c(2.680677724903893e-3, 1.628241700382423e-3, -9.515922545197159e-5)
)
velocity[1, ] <- -colSums(mass * velocity) / mass[[1]]

gaps <- function() lapply(1:3, function(axis) outer(position[, axis], position[, axis], "-"))
distances <- function(gap) sqrt(gap[[1]]^2 + gap[[2]]^2 + gap[[3]]^2)

energy <- function() {
  potential <- outer(mass, mass) / distances(gaps())
  sum(0.5 * mass * velocity^2) - sum(potential[upper.tri(potential)])
}

advance <- function(dt) {
  gap <- gaps()
  pull <- dt / distances(gap)^3
  diag(pull) <- 0
  for (axis in 1:3) velocity[, axis] <<- velocity[, axis] - as.vector((gap[[axis]] * pull) %*% mass)
  position <<- position + dt * velocity
}

cat(sprintf("%.9f\n", energy()))
for (step in 1:50000) advance(0.01)
cat(sprintf("%.9f\n", energy()))
