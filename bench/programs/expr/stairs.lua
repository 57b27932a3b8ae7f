local n = 32
local function ways(k)
  if k < 3 then return k == 2 and 2 or 1 end
  return ways(k - 1) + ways(k - 2) + ways(k - 3)
end
print(ways(n))
