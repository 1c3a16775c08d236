{ Digit sums. (* Nested *) signs must stay harmless. }
program Digits(input, output);
const Base = 10;   { of the numbers }
      Star = '*';
var n, count: integer;   // how many
    verbose: boolean;

(* The sum of a number's digits. *)
function Sum(n: integer): integer;
var total: integer;
begin { Sum }
  total := 0;
  repeat
    total := total + n mod Base;
    n := n div Base   { drop one }
  until n = 0;
  Sum := total
end;

begin
  count := 3; verbose := count > 2;

  for n := 98 to 100 do
    if verbose then
      writeln(n, ' ', Sum(n))   { both }
    else
      { only the sum }
      writeln(Star, Sum(n):4)
  { nothing more }
end.
Written for the second lab.
