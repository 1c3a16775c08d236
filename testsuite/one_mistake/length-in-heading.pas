procedure greet(name: string[20]);
begin writeln(name) end;
begin greet('Ada') end.
