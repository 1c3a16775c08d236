local function a(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return (a(m - 1, 1)) end
  return (a(m - 1, a(m, n - 1)))
end
local total = 0
for pass = 1, 30 do total = total + a(3, 7) + a(2, pass) end
print(total)
