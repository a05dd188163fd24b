int count
procedure count()
end
t1 := total + 1
t2 := t1 * 2
count := 1.5
t3 := "a" - 1
goto count
