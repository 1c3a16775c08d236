{ flags: --scheme p4 --without open-case }
var i: integer;
begin
  for i := -2 to 4 do
  begin
    case i of -1: write('a'); 0, 2: write('b') else write('-') end;
    case i * 1000 of 1000: write('c'); 4000: write('d') else write('.') end
  end;
  writeln;
  case i - 2 of 1: write('e'); 3: write('f') end
end.
