    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    callq f
    popq %rbp
    retq
f:
    addq $8, %r15  # clue: it is last changed here
    movq $0, %rax
    retq  # error: it leaves without restoring `r15`
