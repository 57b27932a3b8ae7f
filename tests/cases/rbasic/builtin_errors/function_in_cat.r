cat(sum)
