var light: (red, amber, green); { flags: --without open-case }
begin
  for light := red to green do case light of red, green: writeln(light) end
end.
