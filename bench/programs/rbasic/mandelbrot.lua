local n = 800
local total = 0
for row = 0, n - 1 do
  local ci = 2 * row / n - 1
  for col = 0, n - 1 do
    local cr = 2 * col / n - 1.5
    local zr, zi, k = 0, 0, 0
    while k < 100 and zr * zr + zi * zi <= 4 do
      zr, zi = zr * zr - zi * zi + cr, 2 * zr * zi + ci
      k = k + 1
    end
    total = total + k
  end
end
print(total)
