type list = ^cell; cell = record value: integer; next: list end;
var head, p: list; n: integer;
begin
  head := nil;
  for n := 1 to 3 do begin new(p); p^.value := n; p^.next := head; head := p end;
  write(head^.next^.value, ':');
  while head <> nil do begin p := head; head := p^.next; write(p^.value); dispose(p) end;
  writeln
end.
{ expect: 2:321 }
