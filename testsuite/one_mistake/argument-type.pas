procedure show(n: integer);
begin end;
begin
  show(1 / 2)
end.
