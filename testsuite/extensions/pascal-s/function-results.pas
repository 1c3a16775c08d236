function sum(n: integer): integer;
begin
  sum := n; sum := sum + n; writeln(n)
end;
begin
  sum(1); writeln(sum(4))
end.
{ expect: 1 }
{ expect: 4 }
{ expect: 8 }
