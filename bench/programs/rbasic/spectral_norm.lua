local n = 1200
local function entry(i, j) return 1 / ((i + j - 2) * (i + j - 1) / 2 + i) end
local function times(v)
  local result = {}
  for i = 1, n do
    local s = 0
    for j = 1, n do s = s + entry(i, j) * v[j] end
    result[i] = s
  end
  return result
end
local function times_transposed(v)
  local result = {}
  for i = 1, n do
    local s = 0
    for j = 1, n do s = s + entry(j, i) * v[j] end
    result[i] = s
  end
  return result
end
local u, v = {}, nil
for i = 1, n do u[i] = 1 end
for _ = 1, 10 do
  v = times_transposed(times(u))
  u = times_transposed(times(v))
end
local uv, vv = 0, 0
for i = 1, n do
  uv = uv + u[i] * v[i]
  vv = vv + v[i] * v[i]
end
print(math.sqrt(uv / vv))
