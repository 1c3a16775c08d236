program bodies(output);
(* Records of reals, passed by value and by reference. *)
const count = 12;
type vector = record x, y, z: real end;
     body = record place, speed: vector; mass: real end;
var all: array [1..count] of body; i, j, tick: integer;
function squared(v: vector): real;
begin squared := sqr(v.x) + sqr(v.y) + sqr(v.z) end;
procedure attract(var b: body; other: body);
  var d: vector; pull: real;
begin
  d.x := other.place.x - b.place.x; d.y := other.place.y - b.place.y; d.z := other.place.z - b.place.z;
  pull := squared(d) + 4; pull := other.mass / (pull * sqrt(pull)) / 1024;
  b.speed.x := b.speed.x + pull * d.x; b.speed.y := b.speed.y + pull * d.y; b.speed.z := b.speed.z + pull * d.z
end;
begin
  for i := 1 to count do
  begin
    all[i].place.x := i; all[i].place.y := i * i mod 7; all[i].place.z := i mod 3;
    all[i].speed.x := 0; all[i].speed.y := 0; all[i].speed.z := 0; all[i].mass := i
  end;
  for tick := 1 to 25000 do
    for i := 1 to count do
    begin
      for j := 1 to count do if j <> i then attract(all[i], all[j]);
      all[i].place.x := all[i].place.x + all[i].speed.x / 1024;
      all[i].place.y := all[i].place.y + all[i].speed.y / 1024;
      all[i].place.z := all[i].place.z + all[i].speed.z / 1024
    end;
  writeln(round(100 * squared(all[1].place)):1)
end.
