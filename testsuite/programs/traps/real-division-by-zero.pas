program p(input, output);
var i: integer; x: real;
begin
  x := 1 / x
end.
