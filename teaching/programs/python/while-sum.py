# A loop.
# input: 10
# output: 55
total = 0
i = input_int()
while i > 0:
    total = total + i
    i = i - 1
print(total)
