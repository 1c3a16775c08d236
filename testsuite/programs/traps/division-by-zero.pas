program p(input, output);
var i: integer; x: real;
begin
  write('kept'); i := 1 mod i
end.
