rep(1:2, 3); rep(1:2, times = 2, each = 2); rep(1:3, each = 2); rep(1:3, length.out = 7)
rep(c("a", "b"), c(2, 3)); rep(1:3, times = c(0, 2, 0)); rep(1:2, each = 2, times = 1:4)
rep(TRUE, 0); rep(1:3, 2.9); rep(1:3, each = 0); rep(1:2, each = 2, len = 5); rep(NA, 2)
rep(numeric(0), length.out = 2); rep(1:3); rep(matrix(1:4, 2), 2); rep(1:3, 2, 4)
