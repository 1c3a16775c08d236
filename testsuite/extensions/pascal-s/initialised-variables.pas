var total: real = 1;
procedure add;
  var step: integer = 2;
begin total := total + step; step := 100 end;
begin
  add; add; writeln(total:0:1)
end.
{ expect: 5.0 }
