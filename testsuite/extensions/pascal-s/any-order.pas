var a: integer;
const k = 4;
var b: integer;
begin
  a := k; b := a + k; writeln(b)
end.
{ expect: 8 }
