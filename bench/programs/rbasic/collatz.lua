local n = 400000
local function chain(k)
  local steps = 0
  while k ~= 1 do
    if k % 2 == 0 then k = k / 2 else k = 3 * k + 1 end
    steps = steps + 1
  end
  return steps
end
local best, start = 0, 1
for i = 1, n do
  local steps = chain(i)
  if steps > best then best, start = steps, i end
end
print(start, best)
