# A procedure with parameters as a parameter. The last line has no line end.
procedure add(int a, int b) int
  t := a + b
  return t
end
procedure twice(proc(int, int) int f, int a) int
  t := f(a, a)
  return t
end
r := twice(add, 21)
write(1, r)
write(1, "\n")