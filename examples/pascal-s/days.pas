program days(output);
var month, total: integer;
begin
  total := 0;
  for month := 1 to 6 do
    case month of
      1, 3, 5: total := total + 31;
      4, 6: total := total + 30;
      2: total := total + 28
    end;
  writeln(total)
end.
