type alfa = array [1..5] of char;
var first, second: alfa; line: array [0..9] of char;
procedure show(name: alfa); begin write(name:6) end;
begin
  first := 'begin'; second := 'while'; line := 'short';
  show(first); show('until'); writeln(first < second, first = 'begin', line, '|')
end.
{ expect:  begin untilTRUETRUEshort| }
