/* Counts the steps that the points of a grid take to escape the Mandelbrot set. */

#include <stdio.h>

static long escape_time(double real, double imaginary) {
    double x = 0.0, y = 0.0;
    long steps = 0;
    while (!(steps == 250 || x * x + y * y > 4.0)) {
        double next_x = x * x - y * y + real;
        y = 2.0 * x * y + imaginary;
        x = next_x;
        steps++;
    }
    return steps;
}

static long total_time(long size) {
    double spacing = 3.0 / (double)size;
    long total = 0;
    for (long row = 0; row < size; row++)
        for (long column = 0; column < size; column++)
            total += escape_time(spacing * (double)column - 2.0, spacing * (double)row - 1.5);
    return total;
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    printf("%ld\n", total_time(size));
    return 0;
}
