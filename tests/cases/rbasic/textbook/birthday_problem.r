set.seed(7)
exact <- 1 - prod((365 - 0:22) / 365)
shared <- sapply(1:20000, function(trial) length(unique(sample(365, 23, replace = TRUE))) < 23)
exact; abs(mean(shared) - exact) < 0.02
