var n: integer; c: char;
begin
  c := 'a'; inc(c); inc(n, 5); dec(n); writeln(c, n)
end.
{ expect: b4 }
