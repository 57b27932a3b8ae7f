local n = 200
local rounds = 700
local function grid()
  local rows = {}
  for i = 0, n + 1 do
    rows[i] = {}
    for j = 0, n + 1 do rows[i][j] = 0 end
  end
  return rows
end
local a, b, seed, total = grid(), grid(), 42, 0
for i = 1, n do
  for j = 1, n do
    seed = seed * 16807 % 2147483647
    if seed < 800000000 then a[i][j] = 1 end
  end
end
for _ = 1, rounds do
  for i = 1, n do
    local up, row, down, out = a[i - 1], a[i], a[i + 1], b[i]
    for j = 1, n do
      local c = up[j - 1] + up[j] + up[j + 1] + row[j - 1]
        + row[j + 1] + down[j - 1] + down[j] + down[j + 1]
      out[j] = (c == 3 or c == 2 and row[j] == 1) and 1 or 0
    end
  end
  for i = 1, n do
    local to, from = a[i], b[i]
    for j = 1, n do
      to[j] = from[j]
      total = total + from[j]
    end
  end
end
print(total)
