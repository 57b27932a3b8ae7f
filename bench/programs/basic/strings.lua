local n = 1000000
local total, palindromes = 0, 0
for k = 1, n do
  local digits, reversed, label = tostring(k), "", "ID-"
  for i = 1, #digits do
    local digit = digits:sub(i, i)
    reversed = digit .. reversed
    label = label .. string.char(digit:byte() + 17)
  end
  if reversed == digits then palindromes = palindromes + 1 end
  total = total + #label + label:byte(-1)
end
print(palindromes, total)
