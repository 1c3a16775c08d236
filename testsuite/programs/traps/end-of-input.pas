program p(input, output);
var i: integer; x: real;
begin
  read(i, i)
end.
