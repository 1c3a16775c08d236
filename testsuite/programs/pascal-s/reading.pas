program reading(input, output);
var n: integer; x: real; c: char;
begin
  read(n, x); writeln(n, x:8:2);
  readln; read(c); write(c);
  while not eoln(input) do begin read(c); write(c) end;
  read(c); writeln(ord(c):3);
  while not eof(input) do begin readln(n); write(n:3) end;
  writeln
end.
