type point = record x, y: integer end;
const corners: array [1..2] of point = ((x: 0; y: 1), (x: 4; y: 3));
function ticket: integer;
  const last: integer = 10;
begin last := last + 1; ticket := last end;
begin
  write(corners[2].x, ticket:3); writeln(ticket:3)
end.
{ expect: 4 11 12 }
