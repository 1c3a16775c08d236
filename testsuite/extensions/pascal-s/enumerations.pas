type day = (monday, tuesday, Sunday);
var d: day;
begin
  for d := monday to Sunday do write(d:8, ord(d));
  writeln;
  d := succ(monday);
  case d of monday, Sunday: writeln('no'); tuesday: writeln(d, ' ', d < Sunday, ' ', pred(d)) end
end.
{ expect: monday  0tuesday 1Sunday  2 }
{ expect: tuesday TRUE monday }
