program nested(output);
var total: integer;
procedure outer(depth: integer; var count: integer);
  var mine: integer;
  procedure middle;
    procedure inner;
    begin
      count := count + 1;
      if depth > 0 then outer(depth - 1, count);
      write(mine:3)
    end;
  begin inner; write(mine:3) end;
begin
  mine := 10 * depth; middle
end;
begin
  total := 0; outer(2, total); writeln(total:3)
end.
