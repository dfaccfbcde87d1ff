# A call, with its arguments in order.
# output: 42
def less(x: int, y: int) -> int:
    return x - y

print(less(50, 10) + 2)
