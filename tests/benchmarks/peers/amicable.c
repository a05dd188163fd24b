#include <math.h>
#include <stdio.h>

static int mod(int n, int m) { return n - m * (int)floor((double)n / m); }

static int divisor_sum(int n) {
    int sum = 1;
    for (int small = 2; small * small <= n; small++)
        if (mod(n, small) == 0) {
            int large = (int)floor((double)n / small + 0.5);
            sum += small;
            if (large > small) sum += large;
        }
    return sum;
}

int main(void) {
    int found = 0;
    puts("Searching up to 20000 for amicable pairs");
    for (int a = 2; a <= 20000; a++) {
        int b = divisor_sum(a);
        if (b > a && a == divisor_sum(b)) {
            found++;
            printf("%d %d \n", a, b);
        }
    }
    printf("%d pairs were found", found);
}
