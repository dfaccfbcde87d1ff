# A collection keeps what is shared shared.
# input: 2 2
# output: 1 0
a = (1, input_int())
t = (a, a, (1, input_int()))
u = (0, 0)
print(1 if t[0] is t[1] else 0)
print(1 if a is t[2] else 0)
