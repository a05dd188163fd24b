def mod(n, m):
    return n - m * (n // m)


def divisor_sum(n):
    total, small = 1, 2
    while small * small <= n:
        if mod(n, small) == 0:
            large = n // small
            total += small
            if large > small:
                total += large
        small += 1
    return total


def main():
    found = 0
    print("Searching up to 20000 for amicable pairs")
    for a in range(2, 20001):
        b = divisor_sum(a)
        if b > a and a == divisor_sum(b):
            found += 1
            print(a, b, "")
    print(found, "pairs were found", end="")


main()
