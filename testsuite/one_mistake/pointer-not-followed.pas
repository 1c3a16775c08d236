type list = ^cell; cell = record value: integer; next: list end;
var p: list;
begin
  new(p); p.value := 1
end.
