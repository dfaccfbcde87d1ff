# The caller and the callee both need every callee-saved register.
# input: 2 6 12 20 7 19 10 26 21 18 17 18 21 26 33 19
# output: 15
def busy() -> int:
    h = input_int()
    i = input_int()
    j = input_int()
    k = input_int()
    l = input_int()
    m = input_int()
    n = input_int()
    return h + i - j + k - l + m - n

a = input_int()
b = input_int()
c = input_int()
d = input_int()
e = input_int()
f = input_int()
g = busy()
print(a + b - c + d - e + f - g)
