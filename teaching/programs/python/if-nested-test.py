# A conditional is the test of another.
# input: 2 40
# output: 42
x = input_int()
y = input_int()
print(y + 2 if (x == 0 if x < 1 else x == 2) else y + 10)
