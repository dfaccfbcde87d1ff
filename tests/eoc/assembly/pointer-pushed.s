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
    pushq %r11
    pushq %r11
    movq %r15, %rdi
    movq $16, %rsi
    callq collect  # clue: this collection has moved the object
    popq %r11
    popq %r11  # error: it reads a pointer from a word of memory
    movq 8(%r11), %rax  # clue: what it has read is used here
    popq %rbp
    retq
