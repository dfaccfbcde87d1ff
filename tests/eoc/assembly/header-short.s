    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq free_ptr(%rip), %r11
    addq $24, free_ptr(%rip)
    movq $3, 0(%r11)  # error: it gives the object 1 slot, but 2 are filled
    movq $40, 8(%r11)
    movq $2, 16(%r11)
    movq $0, %rax
    popq %rbp
    retq
