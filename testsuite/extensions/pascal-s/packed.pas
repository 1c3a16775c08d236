var flags: packed array [1..2] of boolean; pair: packed record x, y: char end;
begin
  flags[2] := true; pair.y := 'y'; writeln(flags[2], pair.y)
end.
{ expect: TRUEy }
