type row = array [1..2] of integer;
var r: row;
function weighed(const cells: row; const weight: integer): integer;
begin weighed := cells[1] + weight * cells[2] end;
begin
  r[1] := 1; r[2] := 2; writeln(weighed(r, 10))
end.
{ expect: 21 }
