# Operands are evaluated from left to right.
# input: 52 10
# output: 42
print(input_int() - input_int())
