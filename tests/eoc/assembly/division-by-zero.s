    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1, %rax
    movq $0, %rcx
    cqto
    idivq %rcx  # error: it divides by zero
    popq %rbp
    retq
