var s: string[3];
begin
  s := 'abcdef';
  writeln(s, s[4])
end.
