var b: byte; w: word; s: shortint; n: int64;
begin
  b := 255; w := b * b; s := -128; n := w * s;
  writeln(w, n)
end.
{ expect: 65025-8323200 }
