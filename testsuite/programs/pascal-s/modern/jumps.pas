var i, j: integer; c: char;
function root(n: integer): integer;
  var k: integer;
begin
  for k := 0 to n do if k * k >= n then exit(k);
  root := -1
end;
begin
  for i := 1 to 9 do
  begin
    if odd(i) then continue;
    for j := 1 to 9 do begin if j > i then break; write(j) end;
    write(' ');
    if i = 6 then break
  end;
  repeat dec(i, 2); if i = 2 then continue; write(i) until i <= 0;
  c := 'a'; inc(c); inc(i, root(17)); writeln(' ', c, i);
  for i := 0 to 4 do case i of 1, 3: write('odd ') else write(i); write(' ') end;
  writeln; exit; writeln('never')
end.
