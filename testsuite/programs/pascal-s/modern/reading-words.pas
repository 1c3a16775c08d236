var line: string; short: string[3]; name: packed array [1..4] of char; digit: 0..9; colour: (red, green); c: char;
begin
  readln(line); read(short); read(c); readln(name); readln(digit, colour);
  writeln(line, '|', short, '|', c, '|', name, '|', digit, '|', colour);
  read(line[1]); readln; writeln(line);
  while not eof do begin readln(line); writeln(length(line), ' ', line) end
end.
