begin
  if 1 < 2 thne writeln
end.
