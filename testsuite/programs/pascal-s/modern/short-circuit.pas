var a: array [1..3] of integer; i: integer; found: array [1..2] of boolean;
begin
  i := 1;
  while (i <= 3) and (a[i] = 0) do inc(i);
  found[i - 2] := (i > 3) or (a[i] = 1);
  writeln(i, ' ', found[2], ' ', (i < 0) and (1 div (i - 4) = 0) or odd(i + 1))
end.
