    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $42, %rcx
    popq %rbp
    retq  # error: it reads `rax`, which was never set
