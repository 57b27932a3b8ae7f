local n = 30000000
local function reflect(position, velocity, axis, size)
  if position[axis] < 0 or position[axis] > size then velocity[axis] = -velocity[axis] end
end
local function advance(position, velocity, size)
  position[1] = position[1] + velocity[1]
  position[2] = position[2] + velocity[2]
  position[3] = position[3] + velocity[3]
  reflect(position, velocity, 1, size)
  reflect(position, velocity, 2, size)
  reflect(position, velocity, 3, size)
end
local function dot(a, b) return a[1] * b[1] + a[2] * b[2] + a[3] * b[3] end
local position, velocity, total = { 10, 20, 30 }, { 3, -7, 11 }, 0
for _ = 1, n do
  advance(position, velocity, 1000)
  local d = dot(position, velocity)
  total = total + d * d % 1000
end
print(position[1], position[2], position[3], total)
