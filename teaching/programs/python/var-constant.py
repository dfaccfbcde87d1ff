# The smallest program.
# output: 42
print(42)
