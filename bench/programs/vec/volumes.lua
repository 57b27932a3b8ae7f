local n = 10000000
local function stir(v, by)
  v[1] = (v[1] * 31 + by[1]) % 1009
  v[2] = (v[2] * 31 + by[2]) % 1009
  v[3] = (v[3] * 31 + by[3]) % 1009
end
local function cross(a, b)
  return { a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1] }
end
local function dot(a, b) return a[1] * b[1] + a[2] * b[2] + a[3] * b[3] end
local a, b, c, total = { 1, 2, 3 }, { 5, 7, 11 }, { 13, 17, 19 }, 0
for _ = 1, n do
  stir(a, b)
  stir(b, c)
  stir(c, a)
  total = total + math.floor(math.abs(dot(cross(a, b), c)) / 1000)
end
print(a[1], a[2], a[3], string.format("%d", total))
