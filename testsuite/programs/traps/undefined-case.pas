program p(input, output); (* flags: --without open-case *)
var i: integer; x: real;
begin
  i := 3; case i of 1: ; 2: end
end.
