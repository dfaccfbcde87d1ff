    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq main(%rip), %rax  # error: it uses code as if it were data
    popq %rbp
    retq
