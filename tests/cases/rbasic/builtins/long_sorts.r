x <- (1:1200000 * 7919) %% 1000003
weights <- seq_along(x) %% 1000
sum(sort(x) * weights); sum(order(x) * weights); all(diff(sort(x %% 3)) >= 0)
sum(order(x %% 2, decreasing = TRUE) * weights); median(x); length(unique(x)); sum(x %in% 1:5000)
