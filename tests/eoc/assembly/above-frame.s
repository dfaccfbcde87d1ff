    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1, 8(%rbp)  # error: it writes above its own frame
    popq %rbp
    retq
