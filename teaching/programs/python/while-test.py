# The test has a complex operand, which is evaluated each time.
# input: 5 6 7 0
# output: 3
n = 0
while input_int() + 1 > 1:
    n = n + 1
print(n)
