# It allocates more than the heap holds, while it keeps a little.
# output: 500
kept = ((0, 0), 2)
i = 0
while i < 500:
    waste = (i, i, i, i, i, i, i, i, i, i, i, i, i, i, i, i)
    kept = ((i, kept[0][0]), kept[1])
    i = i + 1
print(kept[0][1] + kept[1])
