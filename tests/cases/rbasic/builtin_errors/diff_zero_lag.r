diff(1:3, lag = 0)
