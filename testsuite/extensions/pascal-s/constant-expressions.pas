const rows = 3; cells = rows * (rows + 1); half = cells / 8; last = chr(ord('a') + rows); odds = odd(rows) and (cells > 9);
var grid: array [0..cells - 1] of integer;
begin
  grid[11] := cells; writeln(grid[11], half:4:1, last, odds)
end.
{ expect: 12 1.5dTRUE }
