# A closure sees a later assignment.
# output: 42
x = 0
f: Callable[[int], int] = lambda y: x + y
x = 40
print(f(2))
