procedure pong(n: integer); forward;
procedure ping(n: integer);
begin
  writeln(n); if n < 2 then pong(n)
end;
procedure pong(n: integer); begin ping(n + 1) end;
begin ping(1) end.
{ expect: 1 }
{ expect: 2 }
