var s: string; n: integer;
begin
  s := 'n is ' + n
end.
