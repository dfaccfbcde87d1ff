# A parameter is assigned after it is captured.
# output: 42
def later(n: int) -> Callable[[int], int]:
    f: Callable[[int], int] = lambda y: n + y
    n = n + 1
    return f

print(later(39)(2))
