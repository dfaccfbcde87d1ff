# A closure holds a tuple and a closure while they move.
# output: 42
t = (40, 0)
f: Callable[[int], int] = lambda x: x + t[0]
g: Callable[[int], int] = lambda y: f(y + 1)
u = (0, 0)
print(g(1))
