    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq fromspace_end(%rip), %rax
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
    addq $24, free_ptr(%rip)  # error: it allocates 24 bytes, but has made sure of room for only 16
    movq $0, %rax
    popq %rbp
    retq
