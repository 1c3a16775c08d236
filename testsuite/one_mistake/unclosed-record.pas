type point = record x, y: real;
var p: point;
begin
  p.x := 1
end.
