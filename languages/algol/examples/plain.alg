begin
  integer procedure gcd(a, b); value a, b; integer a, b;
    gcd := if b = 0 then a else gcd(b, a - a ÷ b × b);
  integer i;
  for i := 10 step 1 until 12 do outinteger(1, gcd(i, 18))
end
