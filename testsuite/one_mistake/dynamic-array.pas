var a: array of integer;
begin
  setlength(a, 3); a[0] := 1; writeln(high(a))
end.
