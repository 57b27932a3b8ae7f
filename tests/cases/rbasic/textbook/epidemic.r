s <- 990; i <- 10; r <- 0; infected <- numeric(0)
while (i >= 1) {
  caught <- 0.3 * s * i / 1000; cured <- 0.1 * i
  s <- s - caught; i <- i + caught - cured; r <- r + cured
  infected <- c(infected, i)
}
cat("peak of", round(max(infected)), "on day", which.max(infected), "of", length(infected), "\n")
