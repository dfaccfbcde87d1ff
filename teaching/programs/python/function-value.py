# A function is passed as a value.
# output: 42
def add(x: int) -> int:
    return x + 1

def twice(f: Callable[[int], int], x: int) -> int:
    return f(f(x))

print(twice(add, 40))
