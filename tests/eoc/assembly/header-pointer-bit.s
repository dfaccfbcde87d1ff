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
    movq $3, 0(%r11)
    movq $42, 8(%r11)
    movq %r11, %rcx
    movq free_ptr(%rip), %r11
    addq $16, free_ptr(%rip)
    movq $3, 0(%r11)  # error: slot 0 holds a pointer, but its bit is clear
    movq %rcx, 8(%r11)
    movq $0, %rax
    popq %rbp
    retq
