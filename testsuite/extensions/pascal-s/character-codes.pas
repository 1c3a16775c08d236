const tab = #9;
begin
  writeln(ord(tab), #65, 'b'#99'd')
end.
{ expect: 9Abcd }
