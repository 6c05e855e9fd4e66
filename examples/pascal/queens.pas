{ Counts the ways to place five queens, with a procedure nested in a function. }
program Queens;

function Solutions(size: integer): integer;
var columns, rising, falling: set of 0..20;

  procedure Place(row: integer);
  var column: integer;
  begin
    if row > size then Result := Result + 1
    else
      for column := 1 to size do
        if not ((column in columns) or (row + column in rising) or (row - column + size in falling)) then
        begin
          include(columns, column); include(rising, row + column); include(falling, row - column + size);
          Place(row + 1);
          exclude(columns, column); exclude(rising, row + column); exclude(falling, row - column + size)
        end
  end;

begin
  columns := []; rising := []; falling := [];
  Result := 0;
  Place(1)
end;

begin
  writeln(Solutions(5), ' ways')
end.
