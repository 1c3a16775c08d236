var n: integer;
begin
  for n := 1 to 9 do
  begin
    if n = 2 then continue;
    if n = 4 then break;
    writeln(n)
  end
end.
{ expect: 1 }
{ expect: 3 }
