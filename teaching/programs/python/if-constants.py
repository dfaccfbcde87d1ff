# Both operands of a comparison are constants.
# output: 42
print(42 if 1 < 2 else 0)
