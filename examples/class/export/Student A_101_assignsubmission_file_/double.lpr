program double;
var n: integer;
begin
  read(n);
  writeln(2 * n)
end.
