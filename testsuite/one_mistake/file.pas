var f: text; line: string;
begin
  assign(f, 'marks.txt'); reset(f);
  while not eof(f) do readln(f, line);
  close(f)
end.
