var register: record case boolean of true: (whole: word); false: (low, high: byte) end;
begin
  register.whole := 258;
  writeln(register.high)
end.
