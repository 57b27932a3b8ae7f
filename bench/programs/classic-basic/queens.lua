local n = 12
local q = { 0 }
local function safe(r)
  for i = 1, r - 1 do
    if q[i] == q[r] or math.abs(q[i] - q[r]) == r - i then return false end
  end
  return true
end
local r, solutions = 1, 0
while r > 0 do
  q[r] = q[r] + 1
  if q[r] > n then
    r = r - 1
  elseif safe(r) then
    if r == n then
      solutions = solutions + 1
    else
      r = r + 1
      q[r] = 0
    end
  end
end
print(solutions)
