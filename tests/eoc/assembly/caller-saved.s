# input: 41
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1, %rcx
    callq read_int  # clue: this call may change it
    addq %rcx, %rax  # error: it reads `rcx` after a call, but that is a caller-saved register
    popq %rbp
    retq
