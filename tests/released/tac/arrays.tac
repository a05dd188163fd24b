procedure show(array int v)
  i := lower(v, 1)
  last := upper(v, 1)
row:
  if i > last goto done
  j := lower(v, 2)
  width := upper(v, 2)
column:
  t1 := v[i, j]
  write(1, t1)
  write(1, " ")
  j := j + 1
  if j <= width goto column
  write(1, "\n")
  i := i + 1
  goto row
done:
end

procedure double(ref real p)
  t1 := p[]
  t2 := t1 * 2
  p[] := t2
end

array int a, b
array real r
array string names
array bool none
new a[-1:0, 1:2]
a[-1, 2] := 1
a[0, 1] := 2
a[0, 2] := 3
new a[0:1, 0:2] keep
show(a)

new r copy a
r[1, 0] := 1.25
place := ref r[1, 0]
double(place)
new b copy r
show(b)
show(a)

x := 4.0
place := ref x
double(place)
write(1, x)

new names[1:2]
names[2] := " two "
name := names[1]
write(1, name)
name := names[2]
write(1, name)

new none[5:1]
last := upper(none, 1)
write(1, last)
write(1, "\n")
