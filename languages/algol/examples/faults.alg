begin
  integer count; real mean; Boolean count;
  array table[1:10, 1:mean];
  procedure show(x, y); value x, y; real x;
    outreal(1, x);

  mean := table[1];
  mean := mean ÷ 2;
  if mean then show(maen);
  go to inside;
  for mean := 1, 2 do inside: show(true, 1);
  begin end
  mean := 0;
  show := 1
end
