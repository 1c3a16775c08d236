type list = ^cell; pair = record x, y: integer end; cell = record value: integer; at: pair; next: list end;
var head: list; short: string[4]; n: integer;
function first: list; begin first := head end;
function after(p: list): list; begin after := p^.next end;
procedure extend(var s: string); begin s := s + '-more'; write(s, ' ') end;
begin
  new(head); new(first^.next); after(head)^.next := nil;
  after(first)^.value := 6; inc(after(head)^.value);
  with after(head)^, at do begin x := value; y := 2 * x end;
  with head^.next^.at do writeln(x, y:3, assigned(head):5, assigned(after(after(head))):6);
  short := 'ab'; extend(short); writeln(short);
  n := 300; writeln('0123456789ABCDEF'[12], copy(short, 2, 2)[1], (short + '!')[5]);
  writeln(byte(n), shortint(n - 100):4, word(-n):6); flush(output)
end.
