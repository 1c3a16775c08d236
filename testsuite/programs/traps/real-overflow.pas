var x: real;
begin
  x := 1e200;
  writeln(x * x)
end.
