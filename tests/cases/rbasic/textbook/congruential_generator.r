generator <- function(seed) function() {
  seed <<- (seed * 16807) %% 2147483647
  seed / 2147483647
}
random <- generator(42)
hits <- 0
for (i in 1:20000) if (random()^2 + random()^2 < 1) hits <- hits + 1
4 * hits / 20000
walk <- cumsum(sapply(1:1000, function(i) if (random() < 0.5) -1 else 1))
range(walk); sum(walk == 0)
