var count: array [char] of integer; table: array [boolean, boolean] of char;
begin
  count['x'] := 2; table[true, false] := 't';
  writeln(count['x'], table[1 < 2, false])
end.
{ expect: 2t }
