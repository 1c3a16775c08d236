program collatz(output);
var n, hops, peak: integer;
begin
  n := 27; hops := 0; peak := n;
  repeat
    if odd(n) then n := 3 * n + 1
    else n := n div 2;
    if n > peak then peak := n;
    hops := hops + 1
  until n = 1;
  writeln(hops, ' ', peak)
end.
