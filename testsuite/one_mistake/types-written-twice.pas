var a: array [1..3] of real;
    b: array [1..3] of real;
begin
  a := b
end.
