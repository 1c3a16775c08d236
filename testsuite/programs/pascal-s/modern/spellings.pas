{ No heading, parts in any order, and longer names. }
Const Title = 'Größe'; Nothing = '';
var accumulator_one, accumulator_two: LongInt; // a remark
procedure Show(); begin WriteLn(Title, Nothing, '|', 'ab':4, '|', Title:9) end;
var x: Double;
BEGIN
  show; Accumulator_One := 2 * -3; accumulator_two := - - 1; x := 2.5E-1;
  writeln(accumulator_one, ' ', accumulator_two, ' ', not 5, ' ', succ(1), pred(1), x:5:2, ' ', maxint);
  writeln()
END.
