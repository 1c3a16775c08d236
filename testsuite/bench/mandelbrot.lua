local total = 0
for row = 1, 512 do
  for column = 1, 512 do
    local cx, cy, x, y, rounds = column / 256 - 1.5, row / 256 - 1, 0.0, 0.0, 0
    while rounds < 120 and x * x + y * y < 4 do
      x, y, rounds = x * x - y * y + cx, 2 * x * y + cy, rounds + 1
    end
    total = total + rounds
  end
end
print(total)
