var a, b: integer;
begin
  if a > 0 and b > 0 then writeln
end.
