(* flags: --max-steps 20 *)
program p(input, output);
var i: integer; x: real;
begin
  while true do i := i + 1
end.
