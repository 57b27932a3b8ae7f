local n = 2000000
local rounds = 12
local function count_primes(limit)
  local prime = {}
  for i = 1, limit do prime[i] = true end
  local count = 0
  for i = 2, limit do
    if prime[i] then
      count = count + 1
      for j = i * 2, limit, i do prime[j] = false end
    end
  end
  return count
end
local total = 0
for r = 1, rounds do total = total + count_primes(n + r) end
print(total)
