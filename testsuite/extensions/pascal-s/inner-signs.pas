begin writeln(2 * -3, ' ', 2 - -3) end.
{ expect: -6 5 }
