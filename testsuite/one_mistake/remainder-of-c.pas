var a: integer; begin writeln(a % 2) end.
