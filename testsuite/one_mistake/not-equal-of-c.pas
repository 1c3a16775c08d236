var a: integer; begin if a != 2 then writeln(a) end.
