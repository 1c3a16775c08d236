var p: record weight: real end;
begin
  p.wieght := 1
end.
