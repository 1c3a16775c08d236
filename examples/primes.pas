program primes(output);
const limit = 40;
var candidate: integer;
function isprime(n: integer): boolean;
  var divisor: integer;
begin
  divisor := 2;
  while n mod divisor <> 0 do
    divisor := divisor + 1;
  isprime := divisor = n
end;
begin
  for candidate := 2 to limit do
    if isprime(candidate) then
      writeln(candidate)
end.
