def solve(n):
    queen = [0] * (n + 1)
    row_free, rising_free, falling_free = [True] * (n + 1), [True] * (2 * n + 1), [True] * (2 * n + 1)

    def place(x):
        for y in range(1, n + 1):
            if row_free[y] and rising_free[x - y] and falling_free[x + y]:
                queen[y] = x
                row_free[y] = rising_free[x - y] = falling_free[x + y] = False
                if x == n or place(x + 1):
                    return True
                row_free[y] = rising_free[x - y] = falling_free[x + y] = True
                queen[y] = 0
        return False

    return queen[1:] if place(1) else None


def main():
    for n in range(2, 21):
        print(f"LOOKING ONTO A {n}  X {n}  CHESSBOARD...")
        queens = solve(n)
        if queens is None:
            print("NO SOLUTION.")
            continue
        print("SEE:")
        for x in range(n, 0, -1):
            print("+---" * n + "+")
            print("|" + "".join(" Q |" if queen == x else "   |" for queen in queens))
        print("+---" * n + "+")
    print("DONE.")


main()
