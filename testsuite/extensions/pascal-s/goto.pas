label 1, 9;
var n, k: integer;
procedure search(depth: integer);
begin
  if depth = 4 then goto 9;
  write(depth); search(depth + 1)
end;
begin
  for n := 1 to 3 do for k := 1 to 3 do if n * k = 4 then goto 1;
1: write(n, k, ' '); search(1); write('not reached');
9: writeln
end.
{ expect: 22 123 }
