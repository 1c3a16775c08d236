var i, rounds: integer;
begin
  for i := maxint - 2 to maxint do inc(rounds);
  for i := -maxint + 1 downto -maxint - 1 do inc(rounds);
  writeln(rounds, ' ', i)
end.
