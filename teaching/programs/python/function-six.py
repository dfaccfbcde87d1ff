# Six parameters just fit in registers.
# output: 42
def six(a: int, b: int, c: int, d: int, e: int, f: int) -> int:
    return a - b + c - d + e - f

print(six(20, 1, 15, 2, 13, 3))
