program p(input, output);
var i: integer; x: real;
begin
  i := 256; write(chr(i))
end.
