begin
  write(random(100):3); write(random(6):2); writeln(random:7:4)
end.
{ expect:  54 3 0.7152 }
