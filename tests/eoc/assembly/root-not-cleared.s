    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    addq $8, %r15
    movq $0, 0(%r15)
    movq %r15, %rdi
    movq $16, %rsi
    callq collect  # error: the collector follows word 0 of the root stack, which was never set
    movq $0, %rax
    popq %rbp
    retq
