program squares(output);
var n, sum: integer;
procedure add;
begin
  sum := sum + n * (n + 1)
end;
begin
  n := 1; sum := 0
  while n <= 5 do
  begin
    add;
    if sum > 20 then
    begin
      writeln(sum);
      sum := 0
    end;
    n := n + 1
  end;
  writeln(n)
end.
