begin
  real x;
  procedure p(a); real a; value a; ;
  x := 2 * -x;
  x := 2 + -x;
  x := 2 ^ if x > 0 then 1 else 2;
  x := if x > 0 then if x > 1 then 2 else 1 else 0;
  if 0 < x < 1 then x := 0;
  if x > 0 then if x > 1 then x := 1;
  here: comment too late; x := 1;
  outreal(1) item 1: (x);
  integer i;
  x := (x + 1;
end
