program table(output);
(* Heavy output. *)
var i, j: integer; x: real;
begin
  for i := 1 to 150000 do
  begin
    write('row ', i:7);
    for j := 1 to 8 do write(i * j mod 9973:6, chr(97 + j));
    x := i; writeln(x / 8:12:3)
  end
end.
