{ flags: --stack 1000 }
var p: ^real; n: integer;
begin
  while true do begin new(p); n := n + 1 end
end.
