# An array lasts as long as a variable holds it.
procedure after(array int last) array int
  array int row
  new row[0:0]
  t1 := last[0]
  t2 := t1 + 1
  row[0] := t2
  return row
end
array int first, last
new first[0:0]
last := first
again:
  last := after(last)
  n := last[0]
  if n < 4 goto again
m := first[0]
write(1, m)
write(1, n)
write(1, "\n")
