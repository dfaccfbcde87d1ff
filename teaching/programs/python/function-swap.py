# A tail call passes its parameters in another order.
# output: 42
def turn(n: int, a: int, b: int) -> int:
    if n == 0:
        return a - b
    else:
        return turn(n - 1, b, a)

print(turn(301, 8, 50))
