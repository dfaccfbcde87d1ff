# The second operand of and is not evaluated.
# input: 1 42 7
# output: 42
print(0 if input_int() == 0 and input_int() == 1 else input_int())
