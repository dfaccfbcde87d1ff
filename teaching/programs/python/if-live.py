# Each variable is live on one branch only.
# input: 2 40
# output: 42
a = input_int()
b = input_int()
c = a + 1
if c < 0:
    d = a
else:
    d = b
print(d + 2)
