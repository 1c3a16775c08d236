(* flags: --scheme p4 --without open-case *)
program p(input, output);
var i: integer; x: real;
begin
  i := 3; case i of 1: ; 2: end
end.
