# Each frame keeps a tuple while its callee collects.
# output: 42
def nest(n: int) -> int:
    if n == 0:
        return 21
    else:
        t = (n, 0)
        return nest(n - 1) + t[0]

print(nest(6))
