program automaton(output);
(* A case statement at the heart of a small interpreter, with global state. *)
var code: array [0..63] of integer; pc, acc, other, tick: integer;
procedure perform(order: integer);
begin
  case order of
    0: acc := acc + other;
    1: acc := acc * 3 mod 65521;
    2: other := acc mod 251;
    3: if odd(acc) then pc := (pc + 5) mod 64;
    4: acc := acc div 2 + 11;
    5, 6: other := other + order;
    7: acc := abs(acc - 4000)
  end
end;
begin
  for pc := 0 to 63 do code[pc] := (pc * pc + pc div 3) mod 8;
  pc := 0; acc := 1; other := 1;
  for tick := 1 to 15000000 do
  begin
    perform(code[pc]); pc := (pc + 1) mod 64
  end;
  writeln(acc:1)
end.
