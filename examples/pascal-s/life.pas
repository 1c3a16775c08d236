program life(output);
(* Arrays of two dimensions, copied whole, and a nested function: a glider moves. *)
const size = 6;
type board = array [1..size, 1..size] of boolean;
var world: board; generation, row, column: integer;

procedure advance(var next: board; old: board);
  var row, column, count: integer;

  function neighbours: integer;
    var r, c, sum: integer;
  begin
    sum := -ord(old[row, column]);
    for r := row - 1 to row + 1 do
      for c := column - 1 to column + 1 do
        sum := sum + ord(old[(r + size - 1) mod size + 1, (c + size - 1) mod size + 1]);
    neighbours := sum
  end;

begin
  for row := 1 to size do
    for column := 1 to size do
    begin
      count := neighbours;
      next[row, column] := (count = 3) or (count = 2) and old[row, column]
    end
end;

begin
  world[1, 2] := true; world[2, 3] := true;
  for column := 1 to 3 do world[3, column] := true;
  for generation := 1 to 8 do advance(world, world);
  for row := 1 to size do
  begin
    for column := 1 to size do
      if world[row, column] then write('#') else write('.');
    writeln
  end
end.
