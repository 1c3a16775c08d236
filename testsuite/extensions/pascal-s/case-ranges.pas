var n: integer;
begin
  for n := -1 to 5 do
    case n of -1000000..-1: write('-'); 0: write('0'); 1..2, 4: write('a'); 3, 5..9: write('b') end;
  writeln
end.
{ expect: -0aabab }
