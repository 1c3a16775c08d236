var n: integer;
begin
  for n := 1 to 2 do
    case n of 1: writeln('one') else write('more '); writeln(n) end
end.
{ expect: one }
{ expect: more 2 }
