(* flags: --line-limit 2 *)
program p(input, output);
var i: integer; x: real;
begin
  for i := 1 to 9 do writeln(i:1)
end.
