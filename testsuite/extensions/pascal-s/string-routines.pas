var s: string; n, code: integer; x: real;
begin
  s := concat('compile', 'r'); insert('re', s, 1); delete(s, 9, 5);
  writeln(s, length(s):2, copy(s, 3, 4):5, pos('pi', s):2, upcase(s):9, lowercase('AB'), upcase('c'));
  str(3.14159:6:2, s); val(s, x, code); write(s, x:5:1, code:2);
  val('12a', n, code); setlength(s, 4); writeln(code:2, s)
end.
{ expect: recompil 8 comp 6 RECOMPILabC }
{ expect:   3.14  3.1 0 3  3. }
