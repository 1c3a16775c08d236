program overrun(output);
(* This program halts: its loop goes one step too far. *)
var squares: array [1..10] of integer;
procedure fill(last: integer);
  var i: integer;
begin
  for i := 1 to last do
    squares[i] := i * i
end;
begin
  fill(11)
end.
