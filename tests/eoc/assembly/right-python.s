# It saves a register that holds nothing, and leaves no result.
# input: 50 -8
# prints: 42
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    callq read_int
    movq %rax, -8(%rbp)
    pushq %rcx
    pushq %rdx
    callq read_int
    popq %rdx
    popq %rcx
    movq -8(%rbp), %rdi
    addq %rax, %rdi
    callq print_int
    addq $16, %rsp
    popq %rbp
    retq
