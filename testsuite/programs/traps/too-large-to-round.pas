program p(input, output);
var i: integer; x: real;
begin
  x := 1e19; i := round(x)
end.
