var c: char;
begin
  if c in 'a'..'z' then writeln
end.
