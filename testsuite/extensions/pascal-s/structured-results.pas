type point = record x, y: integer end;
function at(x, y: integer): point; begin at.x := x; at.y := y end;
function sum(a, b: point): point; begin sum := at(a.x + b.x, a.y + b.y) end;
begin
  writeln(sum(at(1, 2), at(30, 40)).y)
end.
{ expect: 42 }
