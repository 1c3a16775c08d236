{ Counts Latin squares with sets of free symbols, and closes a relation with sets of 200 nodes. }
const n = 5; nodes = 200;
type symbols = set of 1..n; group = set of 1..nodes;
var inRow, inColumn: array [1..n] of symbols; reach: array [1..nodes] of group;
  squares, pairs, round: integer; i, k: 1..nodes;

procedure fill(row, column: integer);
  var free: symbols; s: 1..n;
begin
  if row > n then squares := squares + 1
  else begin
    free := [1..n] - inRow[row] - inColumn[column];
    if free <> [] then
      for s := 1 to n do
        if s in free then begin
          inRow[row] := inRow[row] + [s]; inColumn[column] := inColumn[column] + [s];
          if column = n then fill(row + 1, 1) else fill(row, column + 1);
          inRow[row] := inRow[row] - [s]; inColumn[column] := inColumn[column] - [s]
        end
  end
end;

begin
  squares := 0; pairs := 0;
  for round := 1 to 3 do fill(1, 1);
  for round := 1 to 600 do begin
    for i := 1 to nodes do begin
      k := 1 + (i * i + round) mod nodes; reach[i] := [k];
      k := 1 + (3 * i + round) mod nodes; include(reach[i], k)
    end;
    for k := 1 to nodes do
      for i := 1 to nodes do
        if k in reach[i] then reach[i] := reach[i] + reach[k];
    for i := 1 to nodes do if reach[i] <= reach[1] then pairs := pairs + 1
  end;
  writeln(squares, ' ', pairs)
end.
