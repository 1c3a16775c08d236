var c: char;
begin
  c := 'yes'
end.
