var n: integer;
begin
  for n := 1 to 3 do case n of 1: write('a'); 3: write('c') end;
  writeln
end.
{ expect: ac }
