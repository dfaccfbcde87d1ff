/* Takeuchi's function: calls whose operands are calls. */

#include <stdio.h>

static long tak(long x, long y, long z) {
    return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    printf("%ld\n", tak(3 * size, 2 * size, size));
    return 0;
}
