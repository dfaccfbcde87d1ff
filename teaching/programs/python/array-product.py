# The inner product of two arrays.
# input: 8
# output: 42
a = [2, 2, 2]
b = [6, 7, input_int()]
i = 0
total = 0
while i < len(a):
    total = total + a[i] * b[i]
    i = i + 1
print(total)
