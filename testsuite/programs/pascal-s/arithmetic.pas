program arithmetic(output);
var a, b: integer; x, y: real;
begin
  a := -7; b := 2; x := 2.5; y := -0.75;
  writeln(a + b, ' ', a - b, ' ', a * b, ' ', a div b, ' ', a mod b, ' ', -a);
  writeln(x + y:7:3, x - b:7:3, a * x:8:3, a / b:7:3, -y:7:3);
  writeln(a = b, a <> b, a < b, a <= b, a > b, a >= b);
  writeln(x = y, x <> y, x < b, a <= y, x > y, x >= y);
  writeln((a < 0) and (b < 0), (a < 0) or (b < 0), not (a < 0), 'a' < 'b', false < true)
end.
