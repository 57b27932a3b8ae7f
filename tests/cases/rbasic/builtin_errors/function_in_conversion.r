as.numeric(sum)
