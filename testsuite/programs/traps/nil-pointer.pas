{$B+} type list = ^cell; cell = record name: string[8]; next: list end;
var ring, p: list;
begin
  new(ring); ring^.name := 'it''s'; new(ring^.next); ring^.next^.next := ring;
  if (p <> nil) and (p^.name = '') then writeln
end.
