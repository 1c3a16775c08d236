program p(input, output);
var i: integer; x: real;
begin
  i := 3; while true do i := i * i
end.
