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
    movq $131, 0(%r11)  # error: the bit of slot 0 is set, but that holds 40, which is no pointer
    movq $40, 8(%r11)
    movq $0, %rax
    popq %rbp
    retq
