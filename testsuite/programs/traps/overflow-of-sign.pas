program p(input, output);
var i: integer; x: real;
begin
  i := -9223372036854775807 - 1; i := -i
end.
