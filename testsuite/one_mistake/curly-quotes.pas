begin
  writeln(‘hello’)
end.
