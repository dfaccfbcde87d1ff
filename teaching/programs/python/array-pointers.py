# An array of tuples is set, and collected.
# input: 1
# output: 42
a = [(2, 0), (0, 0)]
a[input_int()] = (40, 0)
u = (0, 0)
print(a[0][0] + a[1][0])
