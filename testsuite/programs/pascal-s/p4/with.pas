{ flags: --scheme p4 }
type point = record x, y: integer end;
     shape = record size: real; centre: point end;
var all: array [1..2] of shape; one: shape; i, x: integer;
procedure grow(var s: shape);
begin with s, centre do begin size := size * 2; inc(y, x) end end;
begin
  i := 1; x := 99;
  { The address is taken once, so changing i does not change the record. }
  with all[i] do begin i := 2; size := 1.5; with centre do begin x := 3; y := 4 end end;
  with one do begin centre := all[1].centre; size := centre.y end;
  grow(one);
  writeln(all[1].size:4:1, all[2].size:4:1, one.size:4:1, one.centre.y:3, x:3)
end.
