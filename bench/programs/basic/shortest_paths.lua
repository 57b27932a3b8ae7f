local n, d, s = 500, {}, 0
for i = 1, n do
  d[i] = {}
  for j = 1, n do d[i][j] = 1.5 + math.abs(math.sin(i * 7 + j * j)) * 100 end
end
for k = 1, n do
  for i = 1, n do
    for j = 1, n do
      if d[i][k] + d[k][j] < d[i][j] then d[i][j] = d[i][k] + d[k][j] end
    end
  end
end
for i = 1, n do s = s + d[1][i] end
print(math.floor(s))
