    .globl main
main:
    pushq %rbx
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq free_ptr(%rip), %r11
    addq $16, free_ptr(%rip)
    movq $3, 0(%r11)
    movq $42, 8(%r11)
    movq %r11, %rbx
    movq %r15, %rdi
    movq $16, %rsi
    callq collect  # clue: this collection has moved the object
    movq 8(%rbx), %rax  # error: it reads a pointer from `rbx`, where it was kept outside the root stack across a collection
    popq %rbx
    retq
