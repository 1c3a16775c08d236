program ackermann(output);
(* Deep recursion with two parameters. *)
var pass, total: integer;
function a(m, n: integer): integer;
begin
  if m = 0 then a := n + 1
  else if n = 0 then a := a(m - 1, 1)
  else a := a(m - 1, a(m, n - 1))
end;
begin
  total := 0;
  for pass := 1 to 30 do total := total + a(3, 7) + a(2, pass);
  writeln(total:1)
end.
