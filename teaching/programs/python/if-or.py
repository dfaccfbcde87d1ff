# The second operand of or is not evaluated.
# input: 1 42 7
# output: 42
print(input_int() if input_int() == 1 or input_int() == 0 else 0)
