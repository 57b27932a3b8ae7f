quicksort <- function(v) {
  if (length(v) <= 1) return(v)
  pivot <- v[1]
  rest <- v[-1]
  c(quicksort(rest[rest < pivot]), pivot, quicksort(rest[rest >= pivot]))
}
x <- round(100 * sin(1:2000))
sorted <- quicksort(x)
head(sorted); tail(sorted, 3); identical(sorted, sort(x))
