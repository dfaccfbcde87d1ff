# Both kinds of minus, with complex operands.
# output: 42
print(30 + 2 - -10)
