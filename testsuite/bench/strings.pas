{ Rewrites a sentence by rules, splits it into words and keeps those in order. }
const slots = 64;
var sentence, word, rest: string; kept: array [1..slots] of string[15];
  count, round, at, i, letters, palindromes: integer;

function reversed(const s: string): string;
  var r: string; i: integer;
begin
  r := '';
  for i := length(s) downto 1 do r := r + s[i];
  reversed := r
end;

procedure keep(const word: string);
  var at, i: integer;
begin
  at := 1;
  while (at <= count) and (kept[at] < word) do at := at + 1;
  if kept[at] <> word then begin
    if count = slots - 2 then begin count := 0; at := 1 end;
    for i := count downto at do kept[i + 1] := kept[i];
    kept[at] := word; count := count + 1
  end
end;

begin
  count := 0; letters := 0; palindromes := 0;
  sentence := 'a level civic racecar met noon in the rotor of a kayak at dusk ';
  for round := 1 to 120000 do begin
    str(round mod 977, word);
    at := pos(' ', sentence);
    sentence := copy(sentence, at + 1, 255) + copy(sentence, 1, at);
    rest := sentence;
    insert(word, rest, 1 + round mod 40);
    while rest <> '' do begin
      at := pos(' ', rest);
      word := copy(rest, 1, at - 1);
      delete(rest, 1, at);
      if word = reversed(word) then palindromes := palindromes + 1;
      for i := 1 to length(word) do if upcase(word[i]) <> word[i] then letters := letters + 1;
      keep(word)
    end
  end;
  writeln(letters, ' ', palindromes, ' ', count, ' ', kept[1])
end.
