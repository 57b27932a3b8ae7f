weight <- c(12, 7, 11, 8, 9); value <- c(24, 13, 23, 15, 16); capacity <- 26
best <- matrix(0, nrow = length(weight) + 1, ncol = capacity + 1)
for (i in seq_along(weight)) {
  best[i + 1, ] <- best[i, ]
  fits <- (weight[i]:capacity) + 1
  best[i + 1, fits] <- pmax(best[i, fits], best[i, fits - weight[i]] + value[i])
}
left <- capacity; taken <- logical(length(weight))
for (i in rev(seq_along(weight))) {
  taken[i] <- best[i + 1, left + 1] != best[i, left + 1]
  left <- left - taken[i] * weight[i]
}
max(best); which(taken)
