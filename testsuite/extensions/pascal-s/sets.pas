var vowels, seen: set of char; small: set of 0..9; c: char; n: integer;
begin
  vowels := ['a', 'e', 'i', 'o', 'u']; c := 'd'; seen := ['a'..c, 'z'];
  include(seen, 'i'); exclude(seen, 'b');
  for c := 'a' to 'z' do if c in seen - vowels then write(c);
  small := [1, 3] + [3..5] * [0..4];
  for n := -1 to 300 do if n in small then write(n);
  writeln(small = [1, 3, 4], [] <= small, seen >= vowels)
end.
{ expect: cdz134TRUETRUEFALSE }
