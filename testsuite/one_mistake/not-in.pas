var c: char;
begin
  if c not in ['a'] then writeln
end.
