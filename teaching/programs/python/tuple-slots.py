# Slots of each type are read.
# output: 42
t = (40, True, (2, 3))
print(t[0] + t[2][0] if t[1] else 0)
