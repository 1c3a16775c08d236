type list = ^cell; cell = record value: integer; next: list end;
var head: list;
begin
  new(head);
  with head^ do begin dispose(head); head := next end
end.
