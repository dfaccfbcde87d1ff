/* Adds up the whole floats below each limit in turn. */

#include <stdio.h>

static double sum_below(double limit) {
    double sum = 0.0;
    for (double x = 0.0; x < limit; x += 1.0) sum += x;
    return sum;
}

static double sum_of_sums(double size) {
    double total = 0.0;
    for (double limit = 0.0; limit < size; limit += 1.0) total += sum_below(limit);
    return total;
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    printf("%ld\n", (long)sum_of_sums((double)size));
    return 0;
}
