program letters(input, output);
(* Characters as indices, and reading a text line by line. *)
var count: array ['a'..'z'] of integer; ch: char;
begin
  for ch := 'a' to 'z' do count[ch] := 0;
  while not eof(input) do
  begin
    while not eoln(input) do
    begin
      read(ch);
      if (ch >= 'a') and (ch <= 'z') then count[ch] := count[ch] + 1
    end;
    readln
  end;
  for ch := 'a' to 'z' do
    if count[ch] > 2 then writeln(ch, count[ch]:3)
end.
