var trick: record case known: boolean of true: (p: ^integer); false: (n: integer) end;
begin
  trick.n := 12345;
  writeln(trick.p^)
end.
