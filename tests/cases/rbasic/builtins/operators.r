c(5, -5, 5.5) %% 3; c(5, -5) %% -3; c(5, -5, 5.5) %/% 3; 1 %% 0; 1 %/% 0; 2^c(-1, 0.5, 10); (-8)^(1/3); 0^0
TRUE + TRUE; -TRUE; +c(TRUE, NA); !c(0, 2, NA); 1:6 * 1:2; numeric(0) + 1:2; logical(0) & TRUE; character(0) == "a"
c("a", "B", NA) < "a"; 1 == "1"; c(0.1 + 0.2, 1/3) == "0.3"; c(TRUE, FALSE, NA) & NA; c(TRUE, FALSE, NA) | NA
m <- matrix(1:4, 2)
m * m; m - 1:2; 10 / m; m == 2; !m; -m; m & c(0, 1); matrix(2) * 1:3; dim(matrix(2) * 3); 0.1:3.1; 2:-1; 1:0; TRUE:2
