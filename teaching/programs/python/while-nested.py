# Loops within a loop.
# output: 42
count = 0
i = 0
while i < 6:
    j = 0
    while j < 7:
        count = count + 1
        j = j + 1
    i = i + 1
print(count)
