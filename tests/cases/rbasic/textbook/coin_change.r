ways <- c(1, numeric(200))
for (coin in c(1, 2, 5, 10, 20, 50, 100, 200))
  for (amount in coin:200) ways[amount + 1] <- ways[amount + 1] + ways[amount + 1 - coin]
ways[201]
