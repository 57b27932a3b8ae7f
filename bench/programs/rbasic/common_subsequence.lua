local n, a, b, total = 1000, {}, {}, 0
for i = 1, n do a[i], b[i] = i * i * 7919 % 1009 % 4, i * i * 104729 % 1013 % 4 end
for r = 1, 40 do
  local best = {}
  for i = 0, n do
    best[i] = {}
    for j = 0, n do best[i][j] = 0 end
  end
  for i = 1, n do
    for j = 1, n do
      if a[i] == b[j] then best[i][j] = best[i - 1][j - 1] + 1
      else best[i][j] = math.max(best[i - 1][j], best[i][j - 1]) end
    end
  end
  total = total + best[n][n]
  a[r] = 3 - a[r]
end
print(total)
