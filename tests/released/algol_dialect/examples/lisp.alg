begin
  Boolean procedure atom(x); list x; atom := cdr x = 0;
  Boolean procedure eq(x, y); list x, y; eq := car x = car y ∧ atom(x) ∧ atom(y);

  list procedure reversed(items); value items; list items;
  begin list item, result;
    result := 0;
    for item in items do result := item cons result;
    reversed := result
  end;

  procedure say(truth); value truth; Boolean truth; if truth then outstring(1, "yes ") else outstring(1, "no ");

  list a, b; integer i, n;
  a := 7 cons 0; b := 1 cons (2 cons (3 cons 0));
  say(atom(a)); say(atom(b)); say(eq(a, 7 cons 0)); say(eq(a, cdr cdr b)); newline(1);
  for i in reversed(b) do outinteger(1, i);
  n := car cdr b;
  outinteger(1, n); outinteger(1, loc of car a); newline(1);
  begin square n matrix m; integer square n + 1 matrix k, l;
    m[n, n] := 0.5; k[3, 1] := 4; l[1, 3] := 2;
    outreal(1, m[2, 2] × k[3, 1] + l[1, 3]); newline(1)
  end
end
