var n: integer;
begin
  if n = 0 then n := 1;
  else n := 2
end.
