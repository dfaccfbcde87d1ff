# The pointers are at one end, and an integer looks like a pointer.
# output: 42
t = ((2, 0), 8, 32)
u = (0, 0)
print(t[0][0] + t[1] + t[2])
