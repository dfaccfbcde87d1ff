    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
again:
    jmp again  # error: it is still running after
    popq %rbp
    retq
