program square;
var n: integer;
begin
  write('A number? ');
  read(n);
  writeln(n * n)
end.
