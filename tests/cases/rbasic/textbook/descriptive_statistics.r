marks <- c(71, 64, NA, 88, 93, 64, 57, NA, 79, 64, 88)
known <- marks[!is.na(marks)]
values <- sort(unique(known))
counts <- sapply(values, function(v) sum(known == v))
cat("mean", mean(marks, na.rm = TRUE), "median", median(known), "mode", values[which.max(counts)], "\n")
round((known - mean(known)) / sd(known), 2); diff(range(known)); order(-known)[1:3]
for (i in seq_along(values)) cat(format(values[i], width = 3), paste(rep("*", counts[i]), collapse = ""), "\n")
