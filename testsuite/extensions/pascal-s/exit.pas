procedure upto(last: integer);
  var n: integer;
begin
  for n := 1 to 9 do begin writeln(n); if n = last then exit end
end;
begin upto(2) end.
{ expect: 1 }
{ expect: 2 }
