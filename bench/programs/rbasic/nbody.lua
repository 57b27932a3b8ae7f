local steps = 1200000
local sqrt = math.sqrt
local x = { 0, 5, 0, -19, 0 }
local y = { 0, 0, 9.5, 0, -30 }
local z = { 0, 0.1, -0.4, 0.2, 0.5 }
local vx = { 0, 0, -2.04, 0, 1.15 }
local vy = { 0, 2.81, 0, -1.44, 0 }
local vz = { 0, 0.02, 0.01, -0.01, 0.03 }
local mass = { 39.5, 0.04, 0.011, 0.002, 0.002 }
local n, dt = #mass, 0.01

for _ = 1, steps do
  for i = 1, n - 1 do
    for j = i + 1, n do
      local dx, dy, dz = x[i] - x[j], y[i] - y[j], z[i] - z[j]
      local d2 = dx * dx + dy * dy + dz * dz
      local pull = dt / (d2 * sqrt(d2))
      vx[i] = vx[i] - dx * mass[j] * pull
      vy[i] = vy[i] - dy * mass[j] * pull
      vz[i] = vz[i] - dz * mass[j] * pull
      vx[j] = vx[j] + dx * mass[i] * pull
      vy[j] = vy[j] + dy * mass[i] * pull
      vz[j] = vz[j] + dz * mass[i] * pull
    end
  end
  for i = 1, n do
    x[i] = x[i] + dt * vx[i]
    y[i] = y[i] + dt * vy[i]
    z[i] = z[i] + dt * vz[i]
  end
end

local energy = 0
for i = 1, n do
  energy = energy + mass[i] * (vx[i] ^ 2 + vy[i] ^ 2 + vz[i] ^ 2) / 2
  for j = i + 1, n do
    local distance = sqrt((x[i] - x[j]) ^ 2 + (y[i] - y[j]) ^ 2 + (z[i] - z[j]) ^ 2)
    energy = energy - mass[i] * mass[j] / distance
  end
end
print(energy, x[2])
