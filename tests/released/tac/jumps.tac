# Each call passes on the label that it was given, but for the call with n = 2, which passes its own.
procedure descend(int n, label way.out)
  procedure leave()
    goto way.out
  end
  if n = 0 goto bottom
  unless n = 2 goto deeper
  way.out := caught
deeper:
  t1 := n - 1
  descend(t1, way.out)
  write(1, "returned to ")
  goto report
bottom:
  leave()
  return
caught:
  write(1, "caught in ")
report:
  write(1, n)
  write(1, "\n")
end

procedure choose(int i) label
  goto i of first, second, finish
first:
  return one
second:
  return two
end

descend(3, finish)
int turn
next:
  turn := turn + 1
  where := choose(turn)
  if true goto where
one:
  write(1, "one\n")
  goto next
two:
  write(1, "two\n")
  goto next
finish:
  write(1, "finished\n")
  stop()
  write(1, "never\n")
