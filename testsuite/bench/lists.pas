{ Builds lists, sorts them by merging, moves them into a search tree, and gives all back. }
type list = ^cell; cell = record key: integer; next: list end;
  tree = ^node; node = record key: integer; left, right: tree end;
var head, p: list; root: tree; seed, round, i, check: integer;

function merged(a, b: list): list;
  var first, last: list;
begin
  new(first); last := first;
  while (a <> nil) and (b <> nil) do begin
    if a^.key <= b^.key then begin last^.next := a; a := a^.next end
    else begin last^.next := b; b := b^.next end;
    last := last^.next
  end;
  if a = nil then last^.next := b else last^.next := a;
  merged := first^.next; dispose(first)
end;

function sorted(var rest: list; count: integer): list;
  var half: list;
begin
  if count = 1 then begin half := rest; rest := rest^.next; half^.next := nil; sorted := half end
  else begin
    half := sorted(rest, count div 2);
    sorted := merged(half, sorted(rest, count - count div 2))
  end
end;

procedure enter(var t: tree; k: integer);
begin
  if t = nil then begin new(t); with t^ do begin key := k; left := nil; right := nil end end
  else if k < t^.key then enter(t^.left, k)
  else if k > t^.key then enter(t^.right, k)
end;

procedure fell(t: tree);
begin
  if t <> nil then begin
    fell(t^.left); check := (check * 31 + t^.key) mod 1000003; fell(t^.right); dispose(t)
  end
end;

begin
  seed := 1;
  for round := 1 to 200 do begin
    head := nil; root := nil;
    for i := 1 to 5000 do begin
      seed := seed * 48271 mod 2147483647;
      new(p); p^.key := seed mod 100000; p^.next := head; head := p;
      enter(root, p^.key)
    end;
    p := head; head := sorted(p, 5000);
    while head <> nil do begin check := (check * 7 + head^.key) mod 1000003; p := head; head := p^.next; dispose(p) end;
    fell(root)
  end;
  writeln(check)
end.
