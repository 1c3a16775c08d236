program functions(output);
var x: real; n: integer;
begin
  x := -2.5; n := -3;
  writeln(abs(n), ' ', sqr(n), abs(x):5:1, sqr(x):6:2, ' ', odd(n));
  writeln(chr(65), ' ', ord('a'), ' ', ord(true), ' ', succ('a'), pred('b'));
  writeln(round(x), ' ', round(x + 1), ' ', round(x + 3), ' ', trunc(x));
  writeln(sin(x):9:5, cos(x):9:5, exp(x):9:5, ln(2):9:5, sqrt(2):9:5, arctan(x):9:5)
end.
