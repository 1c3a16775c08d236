var p: record x, y: integer end;
begin
  with p do begin x := 1; y := x + 1 end;
  writeln(p.x, p.y)
end.
{ expect: 12 }
