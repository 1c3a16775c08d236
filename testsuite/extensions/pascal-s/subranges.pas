type digit = 0..9;
var d: digit; c: 'a'..'z';
function next(d: digit): digit; begin next := (d + 1) mod 10 end;
begin
  for d := 8 to 9 do write(next(d));
  c := 'y'; c := succ(c); writeln(c)
end.
{ expect: 90z }
