var count: integer;
    size: real;
procedure count; begin end;
begin
  size := 1
end.
