{ flags: --scheme p4 }
label 1, 99;
var i, j, tries: integer;
begin
1: inc(tries);
  for i := 1 to 9 do
    for j := 1 to 9 do
      if i * j = 12 * tries then
        case tries of 1: goto 1; 2: goto 99 end;
  writeln('never');
99: writeln(tries, ' ', i, ' ', j)
end.
