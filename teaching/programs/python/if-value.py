# A comparison's result is kept, and negated.
# input: 3
# output: 42
b = input_int() < 0
c = not b
if b == c:
    print(0)
else:
    print(42 if c else 1)
