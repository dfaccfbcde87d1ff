# Values outlive calls.
# input: 30 18
# output: 30 42
x = input_int()
y = input_int()
print(x)
print(x - y + x)
