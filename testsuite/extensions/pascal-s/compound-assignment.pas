var row: array [1..2] of integer; x: real; i: integer;
begin
  i := 0; i += 1; row[1] := 5; row[i] *= 3; row[1] -= 1; x := 1; x /= 4;
  writeln(row[1], x:5:2)
end.
{ expect: 14 0.25 }
