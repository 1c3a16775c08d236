program control(output);
var i, n: integer; c: char;
begin
  for i := 3 downto 1 do write(i:2);
  n := 2; for i := 1 to n do n := 10;
  writeln(i:3, n:3);
  for i := 5 to 4 do write('never');
  for c := 'x' to 'z' do
    case c of
      'x', 'z': write('outer ');
      'y': write('inner ');
    end;
  repeat n := n - 4 until n < 0;
  while n < 3 do n := n + 2;
  if n = 4 then if n > 9 then write('a') else write('b');
  case n * 1000 of -5: ; 4000: writeln(n:2); 77: end
end.
