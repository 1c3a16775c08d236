type counter = class
  n: integer;
  procedure step;
end;
procedure counter.step; begin n := n + 1 end;
var c: counter;
begin c := counter.create; c.step end.
