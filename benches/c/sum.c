/* Adds up the integers below each limit in turn. */

#include <stdio.h>

static long sum_below(long limit) {
    long sum = 0;
    for (long i = 0; i < limit; i++) sum += i;
    return sum;
}

static long sum_of_sums(long size) {
    long total = 0;
    for (long limit = 0; limit < size; limit++) total += sum_below(limit);
    return total;
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    printf("%ld\n", sum_of_sums(size));
    return 0;
}
