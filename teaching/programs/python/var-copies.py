# In the frame, each of these moves has two operands in memory.
# input: 42
# output: 42
a = input_int()
b = a
c = a + b
print(c - b)
