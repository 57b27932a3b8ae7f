n <- 12
adjacent <- outer(1:n, 1:n, function(a, b) b == 2 * a | b == a + 3)
depth <- rep(NA, n); depth[1] <- 0
queue <- 1
while (length(queue) > 0) {
  node <- queue[1]; queue <- queue[-1]
  fresh <- which(adjacent[node, ] & is.na(depth))
  depth[fresh] <- depth[node] + 1
  queue <- c(queue, fresh)
}
depth
