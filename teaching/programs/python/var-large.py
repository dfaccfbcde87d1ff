# These constants do not fit in an instruction.
# input: 40
# output: 42
x = input_int() + 10000000000
print(x - 9999999998)
