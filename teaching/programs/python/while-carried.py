# A value is read only at the top of the loop, so it is live all through it.
# input: 7
# output: 42
step = input_int()
total = 0
i = 0
while i < 6:
    total = total + step
    a = i + 5
    b = i + 4
    i = i + (a - b)
print(total)
