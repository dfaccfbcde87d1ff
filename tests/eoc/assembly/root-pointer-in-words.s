    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    addq $2, %r15
    movq %r15, %rdi  # clue: the argument is set here
    movq $16, %rsi
    callq collect  # error: it is 2 bytes up, which is no multiple of 8
    movq $0, %rax
    popq %rbp
    retq
