/* Fibonacci numbers by double recursion. */

#include <stdio.h>

static long fib(long n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    printf("%ld\n", fib(size));
    return 0;
}
