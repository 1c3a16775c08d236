program hanoi(output);
procedure move(discs, source, target: integer);
begin
  if discs > 0 then
  begin
    move(discs - 1, source, 6 - source - target);
    writeln(source, ' ', target);
    move(discs - 1, 6 - source - target, target)
  end
end;
begin
  move(3, 1, 3)
end.
