program p(input, output);
var i: integer; x: real; a: array ['a'..'c'] of integer;
begin
  a['d'] := 1
end.
