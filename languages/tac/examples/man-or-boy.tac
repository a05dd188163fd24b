# Knuth's test of call by name. Each name parameter is a procedure that gives its value.
procedure a(int k, proc() int x1, proc() int x2, proc() int x3, proc() int x4, proc() int x5) int
  procedure b() int
    k := k - 1
    t1 := a(k, b, x1, x2, x3, x4)
    return t1
  end
  if k <= 0 goto sum
  t1 := b()
  return t1
sum:
  t2 := x4()
  t3 := x5()
  t4 := t2 + t3
  return t4
end

procedure plus() int
  return 1
end
procedure minus() int
  return -1
end
procedure zero() int
end

k := readint(0)
result := a(k, plus, minus, minus, plus, zero)
write(1, result)
write(1, "\n")
