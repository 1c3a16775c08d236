begin
  total := 1;
  if total < 2 then total := total * 1.5 + total[1].x
end.
