# Eight do not, and one of the last is a pointer.
# output: 42
def eight(a: int, b: int, c: int, d: int, e: int, f: int, g: tuple[int, int], h: int) -> int:
    return a - b + c - d + e - f + g[0] - h

print(eight(9, 1, 10, 2, 11, 3, (22, 0), 4))
