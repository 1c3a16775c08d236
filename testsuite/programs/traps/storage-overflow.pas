(* flags: --stack 1000 *)
program p(input, output);
var i: integer; x: real;
procedure down(n: integer); begin down(n + 1) end;
begin
  down(1)
end.
