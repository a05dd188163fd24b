#include <stdio.h>

static int tak(int x, int y, int z) {
    return x <= y ? z : tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

int main(void) { printf("%d ", tak(27, 18, 9)); }
