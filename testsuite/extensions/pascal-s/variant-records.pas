type shape = record
  case round: boolean of
    true: (radius: real);
    false: (width: integer; case char of 's': (); 'r': (height: integer))
end;
var s, t: shape;
begin
  s.round := false; s.width := 3; s.height := 4; t := s;
  s.round := true; s.radius := 0.5;
  writeln(t.width * t.height, s.radius:4:1)
end.
{ expect: 12 0.5 }
