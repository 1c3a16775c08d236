(* flags: --line-width 10 *)
program p(input, output);
var i: integer; x: real;
begin
  for i := 1 to 9 do write(i:4)
end.
