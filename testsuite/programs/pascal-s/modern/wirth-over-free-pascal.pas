var n: integer;
function countdown: integer;
begin
  dec(n);
  { The bare name is a call here. }
  if n > 0 then countdown := countdown + 1
end;
procedure count(var i: integer); forward;
procedure count;
begin for i := 1 to 3 do write(i) end;
begin
  n := 4; writeln(countdown); count(n); writeln(' ', n)
end.
