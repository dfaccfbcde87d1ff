# Many tuples are live across collections.
# output: 134
a = (0, 0)
b = (1, 0)
c = (4, 0)
d = (9, 0)
e = (16, 0)
f = (25, 0)
g = (36, 0)
h = (49, 0)
i = (64, 0)
j = (81, 0)
k = (100, 0)
l = (121, 0)
m = (144, 0)
x = a[0] + b[0] - c[0] + d[0] - e[0] + f[0] - g[0]
print(x + h[0] + i[0] - j[0] + k[0] - l[0] + m[0])
