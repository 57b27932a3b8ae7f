local rounds = 300
local function linear(a, b) return function(x) return a * x + b end end
local function bell(width) return function(x) return 1 / (1 + x * x / width) end end
local function compose(f, g) return function(x) return f(g(x)) end end
local function counter()
  local count = 0
  return function()
    count = count + 1
    return count
  end
end
local tick = counter()
local function integral(f, steps)
  local s = 0
  for i = 1, steps do
    s = s + f(i / steps)
    tick()
  end
  return s / steps
end
local total = 0
for r = 1, rounds do
  local f = r % 2 == 0 and compose(bell(r), linear(2, r)) or compose(linear(r, 1), bell(2))
  total = total + integral(f, 100000)
end
print(total, tick())
