# Before `patch_instructions`, both operands may be in memory.
# prints: 42
main:
    movq $42, -8(%rbp)
    movq -8(%rbp), -16(%rbp)
    movq -16(%rbp), %rdi
    callq print_int
