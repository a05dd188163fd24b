begin list a; real x; square 2 matrix m;
  a := a + 1;
  a := car x;
  m[1] := 0
end
