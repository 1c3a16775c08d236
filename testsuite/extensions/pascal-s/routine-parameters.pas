procedure upto(n: integer; procedure visit(k: integer));
begin
  if n > 0 then begin upto(n - 1, visit); visit(n) end
end;
function total(n: integer; function term(k: integer): integer): integer;
  var sum: integer;
  procedure add(k: integer); begin sum := sum + term(k) end;
begin sum := 0; upto(n, add); total := sum end;
function square(k: integer): integer; begin square := k * k end;
begin
  writeln(total(4, square))
end.
{ expect: 30 }
