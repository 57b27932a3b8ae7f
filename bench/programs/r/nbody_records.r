#!/usr/bin/env Rscript
# The Sun and the four giant planets, as a list of records.

days <- 365.24
sun_mass <- 4 * pi^2

body <- function(position, velocity, mass) {
  list(position = position, velocity = velocity * days, mass = mass * sun_mass)
}

energy <- function(bodies) {
  total <- 0
  for (i in seq_along(bodies)) {
    one <- bodies[[i]]
    total <- total + 0.5 * one$mass * sum(one$velocity^2)
    for (other in bodies[seq_len(i - 1)]) {
      total <- total - one$mass * other$mass / sqrt(sum((one$position - other$position)^2))
    }
  }
  total
}

advance <- function(bodies, dt) {
  n <- length(bodies)
  for (i in 1:(n - 1)) {
    for (j in (i + 1):n) {
      gap <- bodies[[i]]$position - bodies[[j]]$position
      squared <- sum(gap * gap)
      pull <- dt / (squared * sqrt(squared))
      bodies[[i]]$velocity <- bodies[[i]]$velocity - gap * (bodies[[j]]$mass * pull)
      bodies[[j]]$velocity <- bodies[[j]]$velocity + gap * (bodies[[i]]$mass * pull)
    }
  }
  for (i in 1:n) bodies[[i]]$position <- bodies[[i]]$position + dt * bodies[[i]]$velocity
  bodies
}

bodies <- list(
  body(c(0, 0, 0), c(0, 0, 0), 1),
  body(c(4.841431442464721, -1.160320044027428, -0.1036220444711231),
       c(1.660076642744037e-3, 7.699011184197404e-3, -6.904600169720630e-5), 9.547919384243266e-4),
  body(c(8.343366718244580, 4.124798564124305, -0.4035234171143214),
       c(-2.767425107268624e-3, 4.998528012349172e-3, 2.304172975737639e-5), 2.858859806661308e-4),
  body(c(12.89436956213913, -15.11115140169863, -0.2233075788926557),
       c(2.964601375647612e-3, 2.378471739594809e-3, -2.965895685402376e-5), 4.366244043351563e-5),
  body(c(15.37969711485092, -25.91931460998796, 0.1792587729503712),
       c(2.680677724903893e-3, 1.628241700382423e-3, -9.515922545197159e-5), 5.151389020466115e-5)
)
momentum <- Reduce(`+`, lapply(bodies, function(it) it$mass * it$velocity))
bodies[[1]]$velocity <- -momentum / sun_mass

cat(sprintf("%.9f\n", energy(bodies)))
for (step in 1:50000) bodies <- advance(bodies, 0.01)
cat(sprintf("%.9f\n", energy(bodies)))
