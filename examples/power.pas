program power(output);
var base, exponent, result: integer;
begin
  base := 3; exponent := 13; result := 1;
  while exponent > 0 do
  begin
    if odd(exponent) then result := result * base;
    base := sqr(base);
    exponent := exponent div 2
  end;
  writeln(result)
end.
