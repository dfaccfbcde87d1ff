# status: 255
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $255, %rdi
    callq exit
    popq %rbp
    retq
