local n = 10000000
local floor = math.floor
local function digits(k)
  if k < 10 then return k end
  return k % 10 + digits(floor(k / 10))
end
local count = 0
for i = 1, n do
  if i % digits(i) == 0 then count = count + 1 end
end
print(count)
