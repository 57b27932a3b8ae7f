unique(c(3, 1, 3, NA, 1, NA)); unique(c("b", "a", "b")); unique(c(0, -0)); unique(logical(0))
unique(matrix(c(1, 2, 1, 5, 6, 5), 3))
2 %in% 1:3; c(1, 5, NA) %in% c(NA, 1); "1" %in% 1:3; TRUE %in% 1; numeric(0) %in% 1; 1 %in% c()
1:12 %in% seq(2, 30, 3); matrix(1:4, 2) %in% 2
