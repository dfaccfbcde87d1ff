# A read whose value is not used still takes its input.
# input: 1 42
# output: 42
input_int()
print(input_int())
