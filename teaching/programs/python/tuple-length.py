# A length comes from the header, beside the bits for pointers.
# output: 4 2
t = ((1, 2), 2, 3, 4)
print(len(t))
print(len(t[0]))
