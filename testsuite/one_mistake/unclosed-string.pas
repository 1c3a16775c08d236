begin
  writeln('hello);
  writeln(1)
end.
