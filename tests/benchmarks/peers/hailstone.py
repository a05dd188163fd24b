terms = [0] * 401


def mod(i, j):
    return i - i // j * j


def hailstone(n):
    count = 1
    terms[count] = n
    while n != 1:
        n = n // 2 if mod(n, 2) == 0 else 3 * n + 1
        count += 1
        terms[count] = n
    return count


def main():
    count = hailstone(27)
    print("sequence for27  :")
    print(*terms[1 : count + 1], "")
    print(f"number of elements:{count} \n")
    best = longest = 0
    for start in range(1, 100000):
        count = hailstone(start)
        if count > longest:
            longest, best = count, start
    print(f"number <100000 with the longest sequence:{best} , with{longest} elements.")


main()
