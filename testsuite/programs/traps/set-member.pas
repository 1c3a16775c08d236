var small: set of 1..9; n: integer;
begin
  for n := 8 to 10 do small := small + [n]
end.
