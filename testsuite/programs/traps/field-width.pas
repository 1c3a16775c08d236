program p(input, output);
var i: integer; x: real;
begin
  i := 1000001; write(1:i)
end.
