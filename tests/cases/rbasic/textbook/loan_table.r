balance <- 10000; rate <- 0.06 / 12; months <- 6
payment <- balance * rate / (1 - (1 + rate)^-months)
cat(sprintf("%-6s%10s%12s\n", "month", "interest", "balance"))
for (month in 1:months) {
  interest <- balance * rate
  balance <- max(0, round(balance + interest - payment, 6))
  cat(sprintf("%-6d%10.2f%12s\n", month, interest, format(round(balance, 2), nsmall = 2, big.mark = ",")))
}
