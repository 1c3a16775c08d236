begin
  writeln(pi:0:4, int(-2.5):5:1, frac(2.25):5:2);
  halt;
  writeln('not reached')
end.
{ expect: 3.1416 -2.0 0.25 }
