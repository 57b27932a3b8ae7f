local n, x, seed = 500000, {}, 1
for i = 1, n do
  seed = seed * 16807 % 2147483647
  x[i] = seed
end
local gap = math.floor(n / 2)
while gap > 0 do
  for i = gap + 1, n do
    local value, j = x[i], i
    while j > gap and x[j - gap] > value do
      x[j] = x[j - gap]
      j = j - gap
    end
    x[j] = value
  end
  gap = math.floor(gap / 2)
end
print(x[1], x[1000])
