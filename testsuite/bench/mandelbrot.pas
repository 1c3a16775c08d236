program mandelbrot(output);
(* Reals in a tight loop. *)
const side = 512;
var row, column, rounds, total: integer; x, y, cx, cy, next: real;
begin
  total := 0;
  for row := 1 to side do
    for column := 1 to side do
    begin
      cx := column; cx := cx / 256 - 1.5; cy := row; cy := cy / 256 - 1;
      x := 0; y := 0; rounds := 0;
      while (rounds < 120) and (x * x + y * y < 4) do
      begin
        next := x * x - y * y + cx; y := 2 * x * y + cy; x := next;
        rounds := rounds + 1
      end;
      total := total + rounds
    end;
  writeln(total:1)
end.
