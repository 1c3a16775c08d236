begin
  writln('sum', 1 + 2:4)
end.
