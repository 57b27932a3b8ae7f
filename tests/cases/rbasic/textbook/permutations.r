permutations <- function(v) {
  if (length(v) == 1) return(matrix(v))
  all <- c()
  for (i in seq_along(v)) all <- rbind(all, cbind(v[i], permutations(v[-i])))
  all
}
permutations(c("a", "b", "c"))
p <- permutations(1:5)
dim(p); sum(apply(p, 1, function(row) all(row != 1:5)))
