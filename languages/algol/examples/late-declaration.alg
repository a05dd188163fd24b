begin
  integer i;
  i := 1;
  real x;
  x := i
end
