# A variable is the second operand of its own new value.
# input: 8
# output: 42 43
x = input_int()
x = 50 - x
print(x)
x = 1 + x
print(x)
