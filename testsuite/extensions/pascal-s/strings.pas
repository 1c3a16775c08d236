const greeting = 'Hello';
var s: string; short: string[4];
function doubled(s: string): string; begin doubled := s + s end;
function cleared: string; begin s := 'new'; cleared := '!' end;
procedure bump(var c: char); begin c := succ(c) end;
begin
  s := greeting + ',' + ' world'; short := s; bump(short[1]);
  writeln(s, short:6, s[8], doubled(short), short < s, s = greeting);
  writeln(s + cleared, greeting:7);
  case s of 'old', 'x': writeln(1); 'new': writeln(2) end
end.
{ expect: Hello, world  IellwIellIellFALSEFALSE }
{ expect: new!  Hello }
{ expect: 2 }
