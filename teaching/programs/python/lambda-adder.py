# Each closure has its own free variables.
# output: 42
def adder(x: int) -> Callable[[int], int]:
    y = 4
    return lambda z: x - y + z

g = adder(5)
h = adder(19)
print(g(11) + h(15))
