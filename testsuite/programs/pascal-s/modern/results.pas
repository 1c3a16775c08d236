var calls: integer;
function isodd(n: integer): boolean; forward;
function iseven(n: integer): boolean;
begin if n = 0 then iseven := true else iseven := isodd(n - 1) end;
function isodd(n: integer): boolean;
begin if n = 0 then isodd := false else isodd := iseven(n - 1) end;
function power(base, n: integer): integer;
  procedure start; begin power := 1 end;
begin
  start; inc(calls);
  while n > 0 do begin power := power * base; dec(n) end
end;
function given(extra: integer): integer;
begin read(given); inc(given, extra) end;
begin
  power(2, 2);
  writeln(iseven(10), ' ', power(2, 10), ' ', given(1), ' ', calls)
end.
