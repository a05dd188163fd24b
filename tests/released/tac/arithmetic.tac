procedure show(any value)
  t1 := value is int
  unless t1 goto other
  t2 := value as int
  write(1, t2)
  goto done
other:
  t3 := value is bool
  if t3 goto truth
  t4 := value as real
  write(1, t4)
  goto done
truth:
  t5 := value as bool
  write(1, t5)
done:
  write(1, "\n")
end

any x
x := 2147483646 + 1
show(x)
x := -2147483647 - 1
show(x)
x := 3 * -1.5
show(x)
x := 1 / 3
show(x)
x := -7 div 2
show(x)
x := -7 mod 2
show(x)
x := 7 mod -2
show(x)
x := -2147483648 mod -1
show(x)
x := -2 ^ 31
show(x)
x := -2.0 ^ -3
show(x)
x := 9 ^ 0.5
show(x)
x := -1e200 ^ 3
show(x)
x := exp(1000)
show(x)
x := floor(-2.5)
show(x)
x := round(-2.5)
show(x)
x := whole(-123456789012.5)
show(x)
x := abs(-3)
show(x)
big := 100000 as real
x := big * 100000
show(x)
x := - big
show(x)
x := 1 < 1.5
show(x)
yes := 2 >= 2
no := not yes
x := yes and no
show(x)
x := no or true
show(x)
x := no != false
show(x)
x := 2 <= 1
show(x)
x := "ab" > "a"
show(x)
x := 2 = 2.0
show(x)
