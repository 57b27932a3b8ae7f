local n = 600
local rounds = 150
local min = math.min
local seed = 7
local function random_sequence(len)
  local s = {}
  for i = 1, len do
    seed = seed * 16807 % 2147483647
    s[i] = seed % 4
  end
  return s
end
local function distance(a, b)
  local d = {}
  for i = 0, #a do d[i] = { [0] = i } end
  for j = 0, #b do d[0][j] = j end
  for i = 1, #a do
    local above, row = d[i - 1], d[i]
    for j = 1, #b do
      local cost = a[i] == b[j] and 0 or 1
      row[j] = min(above[j] + 1, row[j - 1] + 1, above[j - 1] + cost)
    end
  end
  return d[#a][#b]
end
local total = 0
for _ = 1, rounds do
  local a = random_sequence(n)
  local b = random_sequence(n)
  total = total + distance(a, b)
end
print(total)
