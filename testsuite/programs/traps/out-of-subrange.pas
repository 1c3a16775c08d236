type day = (mon, tue, sat, sun); workday = mon..tue;
var d: day; w: workday; seen: set of day;
begin
  for d := mon to sun do begin seen := seen + [d]; w := d end
end.
