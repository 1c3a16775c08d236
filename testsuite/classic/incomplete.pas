program p(output);
begin
  if true then begin writeln
end.
