bitwAnd(12, c(10, 4, NA)); bitwOr(12, 3); bitwXor(12, 10); bitwAnd(-1, 255)
