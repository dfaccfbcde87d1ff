# More values are live than there are registers, with no call.
# input: 3
# output: 78
a = input_int()
b = a + 2
c = b + 3
d = c + 4
e = d + 5
f = e + 6
g = f + 7
h = g + 8
i = h + 9
j = i + 10
k = j + 11
l = k + 12
m = l + 13
n = m + 14
o = n + 15
p = o + 16
print(a + b - c + d - e + f - g + h - i + j - k + l - m + n - o + p)
