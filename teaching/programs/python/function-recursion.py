# A value outlives a recursive call.
# input: 10
# output: 55
def total(n: int) -> int:
    if n == 0:
        return 0
    else:
        return n + total(n - 1)

print(total(input_int()))
