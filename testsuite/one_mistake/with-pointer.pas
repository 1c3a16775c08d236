type cell = record value: integer end;
var p: ^cell;
begin
  new(p); with p do value := 1
end.
