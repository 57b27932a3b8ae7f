local n = 10
local function fannkuch(n)
  local perm, turns, q = {}, {}, {}
  for i = 1, n do perm[i], turns[i], q[i] = i, 0, 0 end
  local most, checksum, sign = 0, 0, 1
  while true do
    for i = 1, n do q[i] = perm[i] end
    local flips = 0
    while q[1] ~= 1 do
      local lo, hi = 1, q[1]
      while lo < hi do
        q[lo], q[hi] = q[hi], q[lo]
        lo, hi = lo + 1, hi - 1
      end
      flips = flips + 1
    end
    if flips > most then most = flips end
    checksum = checksum + sign * flips
    sign = -sign

    local k = 2
    while true do
      local first = perm[1]
      for i = 1, k - 1 do perm[i] = perm[i + 1] end
      perm[k] = first
      turns[k] = turns[k] + 1
      if turns[k] < k then break end
      if k == n then return checksum, most end
      turns[k] = 0
      k = k + 1
    end
  end
end
print(fannkuch(n))
