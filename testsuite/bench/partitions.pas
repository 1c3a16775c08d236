program partitions(output);
(* Routines three deep, which use the variables of those around them. *)
var total: integer;
procedure count(n: integer);
  var found: integer;
  procedure split(rest, largest: integer);
    var part: integer;
    procedure take;
    begin
      if part = rest then found := found + 1 else split(rest - part, part)
    end;
  begin
    if largest > rest then largest := rest;
    for part := largest downto 1 do take
  end;
begin
  found := 0; split(n, n); total := total + found
end;
begin
  total := 0; count(66); writeln(total:1)
end.
