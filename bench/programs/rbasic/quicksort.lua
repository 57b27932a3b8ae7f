local n = 1000000
local a, seed = {}, 42
for i = 1, n do
  seed = seed * 16807 % 2147483647
  a[i] = seed
end
local function quicksort(lo, hi)
  local pivot = a[math.floor((lo + hi) / 2)]
  local i, j = lo, hi
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i, j = i + 1, j - 1
    end
  end
  if lo < j then quicksort(lo, j) end
  if i < hi then quicksort(i, hi) end
end
quicksort(1, n)
local check = 0
for i = 1, n do check = (check * 31 + a[i]) % 1000000007 end
print(a[1], a[n], check)
