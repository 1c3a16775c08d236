var p, q: ^integer;
begin
  new(p); q := p; dispose(p); new(p); p^ := 7;
  writeln(q^)
end.
