    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    movq $0, %rax
    popq %rbp
    retq  # error: the stack is unbalanced: `rsp` is 16 bytes beneath the return address
