program marks(output);
const n := 3; t = -true;
type row = array (1..n] of real;
var i, i: integer; a: row; a_b: char;
procedure p(x: integer, var y: real); begin end;
begin
  i := j+k; p(1); a[1.5] := 'ab';
  if i then write(i:1:2) else
  while i < 1 begin i = 2 end;
  write(281474976710656, '')
end.
