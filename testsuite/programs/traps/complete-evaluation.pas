{$B+}
var n: integer;
begin
  n := 0;
  writeln((n = 0) or (n > 5), (n <> 0) and (9 div n > 1))
end.
