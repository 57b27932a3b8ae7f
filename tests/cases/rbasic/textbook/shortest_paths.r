w <- matrix(Inf, 5, 5)
w[cbind(c(1, 1, 2, 2, 3, 4, 5), c(2, 3, 3, 4, 5, 5, 1))] <- c(4, 9, 3, 8, 2, 1, 6)
for (i in 1:5) w[i, i] <- 0
dijkstra <- function(source) {
  distance <- rep(Inf, nrow(w)); distance[source] <- 0
  open <- rep(TRUE, nrow(w))
  while (any(open)) {
    u <- which(open)[which.min(distance[open])]
    open[u] <- FALSE
    distance <- pmin(distance, distance[u] + w[u, ])
  }
  distance
}
floyd <- w
for (k in 1:5) floyd <- pmin(floyd, outer(floyd[, k], floyd[k, ], "+"))
floyd
identical(floyd, t(sapply(1:5, dijkstra)))
