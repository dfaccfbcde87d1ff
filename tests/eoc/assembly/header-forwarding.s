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
    movq $2, 0(%r11)  # error: it writes a bad tuple header, 0x2: bit 0 is clear
    movq $42, 8(%r11)
    movq 8(%r11), %rax
    popq %rbp
    retq
