program orbit(output);
(* Reals, records and var parameters: a moon goes once round its planet. *)
const dt = 0.001;
type vector = record x, y: real end;
     body = record place, speed: vector end;
var moon: body; tick: integer;

function size(v: vector): real;
begin
  size := sqrt(sqr(v.x) + sqr(v.y))
end;

procedure addto(var sum: vector; v: vector; factor: real);
begin
  sum.x := sum.x + factor * v.x;
  sum.y := sum.y + factor * v.y
end;

begin
  moon.place.x := 1; moon.place.y := 0;
  moon.speed.x := 0; moon.speed.y := 1;
  for tick := 1 to 6283 do
  begin
    addto(moon.speed, moon.place, -dt / (size(moon.place) * sqr(size(moon.place))));
    addto(moon.place, moon.speed, dt);
    if tick mod 1047 = 0 then
      writeln(tick:5, moon.place.x:7:2, moon.place.y:7:2)
  end
end.
