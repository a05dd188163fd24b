#include <stdio.h>

int terms[401];

static int mod(int i, int j) { return i - i / j * j; }

static int hailstone(int n) {
    int count = 1;
    terms[count] = n;
    while (n != 1) {
        n = mod(n, 2) == 0 ? n / 2 : 3 * n + 1;
        terms[++count] = n;
    }
    return count;
}

int main(void) {
    int count = hailstone(27), best = 0, longest = 0;
    puts("sequence for27  :");
    for (int i = 1; i <= count; i++) printf("%d ", terms[i]);
    printf("\nnumber of elements:%d \n\n", count);
    for (int start = 1; start < 100000; start++)
        if ((count = hailstone(start)) > longest) longest = count, best = start;
    printf("number <100000 with the longest sequence:%d , with%d elements.\n", best, longest);
}
