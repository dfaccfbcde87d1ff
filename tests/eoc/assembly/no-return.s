    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $0, %rax
    popq %rbp  # error: it runs on past the last instruction
