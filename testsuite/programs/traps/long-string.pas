{$mode objfpc}{$H+} { flags: --seed 1 }
var line: string; count: byte; code: integer;
procedure capitalize(var letter: char); begin letter := upcase(letter) end;
procedure double(var letter: char); begin while length(line) < 300 do line := line + letter + line end;
var first: char;
begin
  randomize; val('-1', count, code);
  first := 'a'; capitalize(first); line := first;
  double(line[1]);
  halt(1)
end.
