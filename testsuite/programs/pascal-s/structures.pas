program structures(output);
type point = record x, y: integer end;
     path = array [-1..1] of point;
var p, q: path; grid: array ['a'..'b', false..true] of char; i: integer;
function sum(copy: path): integer;
begin
  copy[0].x := copy[-1].x + copy[1].y; sum := copy[0].x
end;
procedure shift(var moved: point; by: point);
begin
  moved.x := moved.x + by.x; moved.y := moved.y + by.y
end;
begin
  for i := -1 to 1 do begin p[i].x := i; p[i].y := 10 * i end;
  q := p; shift(q[1], q[1]);
  writeln(sum(p):3, sum(q):3, p[0].x:3, p[1].y:3);
  grid['b', true] := 'x'; grid['a'][false] := grid['b'][true];
  writeln(grid['a', false])
end.
