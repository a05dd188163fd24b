comment Every form of the syntax. Each line of the output is the work of one procedure;

procedure truth(b); value b; Boolean b;
  if b then outstring(1, "true ") else outstring(1, "false ");

tour: 1: begin
  own integer calls;
  own real array memory[1:2];
  own array spare[1:1];
  Boolean array flags[0:1];
  array x, y[1:2, 1:2], z[-1:1];
  switch way := left, if calls > 0 then 20 else left;

  procedure arithmetic;
  begin
    outreal(1, -2 ↑ 2 + 7 ÷ 2 × 1.5 - 1 / 4);
    outreal(1, + (if 1 < 2 then ⏨2 else 0))
  end arithmetic;

  procedure logic;
  begin
    truth(1 ≤ 2 ∧ 2 ≥ 3); truth(1 = 2 ∨ ¬ 1 > 2); truth(1 ≠ 2 ⊃ false); truth(true ≡ true)
  end;

  procedure lists;
  begin integer i;
    for i := 9, 1 step 2 until 5, i × 2 while i < 30 do outinteger(1, i);
    if true then for z[0] := 3 step -1 until 2 do outreal(1, z[0])
  end;

  procedure kinds(s, a, f, p, g) then: (w, l);
    string s; array a; Boolean array f; procedure p; real procedure g; switch w; label l;
  begin
    outstring(1, s); p;
    a[1, 1] := y[2, 2] := g(16); outreal(1, a[1, 1]);
    if f[1] then chosen: go to w[2] else go to l
  end;

  procedure count; calls := calls + 1;

  arithmetic; newline(1);
  logic; newline(1);
  lists; newline(1);
  flags[1] := true;
  kinds("kinds" " ", x, flags, count, sqrt, way, left);
left:
  outstring(1, ‘not reached’);
20:
  begin outinteger(1, twice(calls)); newline(1); end
end;

integer procedure twice(n); twice := 2 × n.
