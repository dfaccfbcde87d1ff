    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq free_ptr(%rip), %r11
    addq $16, free_ptr(%rip)
    movq $5, 0(%r11)  # error: it gives the object 2 slots, but there is room for 1
    movq $42, 8(%r11)
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
    movq $0, %rax
    popq %rbp
    retq
