var n, sum, count: integer;
begin
  while not eof do begin read(n); inc(sum, n); inc(count) end;
  readln; writeln(sum, ' ', count, ' ', eoln)
end.
