var row: array [3..7] of real;
begin
  writeln(low(row), high(row), high(boolean), succ(false), char(66), integer('a'))
end.
{ expect: 37TRUETRUEB97 }
