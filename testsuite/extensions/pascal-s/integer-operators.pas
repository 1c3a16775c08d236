begin writeln(not 5, ' ', succ(1), ' ', pred(1)) end.
{ expect: -6 2 0 }
