max(sum)
