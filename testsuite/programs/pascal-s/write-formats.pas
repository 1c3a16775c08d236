program formats(output);
var x: real;
begin
  x := 1234.5678;
  writeln(42, true, 'c', x);
  writeln(42:5, true:6, 'c':3, 42:0, 12345:2);
  writeln(x:1, '|', x:12, '|', -x:30);
  writeln(x:0:0, '|', x:10:2, '|', -x:3:6, '|', x / 100000:6:3);
  x := 0.125; writeln(x:5:2, x * 20:4:0, x * 3:5:2);
  x := 2.675; writeln(x:5:2);
  x := 9.9999; writeln(x:6:2, x:10);
  writeln('it''s')
end.
