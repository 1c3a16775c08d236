const mask = $FF;
begin
  writeln(mask + $10)
end.
{ expect: 271 }
