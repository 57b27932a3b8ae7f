local n = 1000000
local function is_prime(k)
  local d = 2
  while d * d <= k do
    if k % d == 0 then return false end
    d = d + 1
  end
  return true
end
local function digit_sum(m)
  local sum = 0
  while m > 0 do
    sum = sum + m % 10
    m = math.floor(m / 10)
  end
  return sum
end
local total = 0
for k = 2, n do
  if is_prime(k) then total = total + digit_sum(k) end
end
print(total)
