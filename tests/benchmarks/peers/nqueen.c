#include <stdbool.h>
#include <stdio.h>

static int n, queen[21];
static bool row_free[21], rising_free[41], falling_free[41];

static bool place(int x) {
    for (int y = 1; y <= n; y++)
        if (row_free[y] && rising_free[x - y + n] && falling_free[x + y]) {
            queen[y] = x;
            row_free[y] = rising_free[x - y + n] = falling_free[x + y] = false;
            if (x == n || place(x + 1)) return true;
            row_free[y] = rising_free[x - y + n] = falling_free[x + y] = true;
            queen[y] = 0;
        }
    return false;
}

static void rule(void) {
    for (int i = 1; i <= n; i++) fputs("+---", stdout);
    puts("+");
}

int main(void) {
    for (n = 2; n <= 20; n++) {
        printf("LOOKING ONTO A %d  X %d  CHESSBOARD...\n", n, n);
        for (int i = 1; i <= n; i++) queen[i] = 0, row_free[i] = true;
        for (int i = 1; i <= 2 * n; i++) rising_free[i] = falling_free[i] = true;
        if (!place(1)) {
            puts("NO SOLUTION.");
            continue;
        }
        puts("SEE:");
        for (int x = n; x >= 1; x--) {
            rule();
            putchar('|');
            for (int y = 1; y <= n; y++) fputs(queen[y] == x ? " Q |" : "   |", stdout);
            putchar('\n');
        }
        rule();
    }
    puts("DONE.");
}
