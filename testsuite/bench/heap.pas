program heap(output);
(* Heapsort through var parameters. *)
const size = 40000;
type row = array [1..size] of integer;
var data: row; pass, i, seed: integer;
procedure exchange(var a, b: integer);
  var kept: integer;
begin kept := a; a := b; b := kept end;
procedure sift(var h: row; parent, last: integer);
  var child: integer;
begin
  while 2 * parent <= last do
  begin
    child := 2 * parent;
    if child < last then
      if h[child + 1] > h[child] then child := child + 1;
    if h[parent] < h[child] then begin exchange(h[parent], h[child]); parent := child end
    else parent := last
  end
end;
begin
  seed := 7;
  for pass := 1 to 12 do
  begin
    for i := 1 to size do begin seed := (seed * 1103 + 12345) mod 1000003; data[i] := seed end;
    for i := size div 2 downto 1 do sift(data, i, size);
    for i := size downto 2 do begin exchange(data[1], data[i]); sift(data, 1, i - 1) end
  end;
  writeln(data[size div 3]:1)
end.
