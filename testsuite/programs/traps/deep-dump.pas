program deep(output);
var flag: boolean; c: char; x: real;
procedure down(n: integer; var r: real);
begin r := r + 1 / 8; if n > 0 then down(n - 1, r) else write(1 div n) end;
begin flag := true; c := 'z'; down(11, x) end.
