# The heap has room, but the machine says that it has none.
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    movq $1024, %rdi
    movq $1024, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq free_ptr(%rip), %r11
    addq $16, free_ptr(%rip)
    movq $3, 0(%r11)
    movq $42, 8(%r11)
    movq %r11, -8(%rbp)
    movq free_ptr(%rip), %rax
    addq $16, %rax
    cmpq fromspace_end(%rip), %rax
    jl room
    movq %r15, %rdi
    movq $16, %rsi
    callq collect  # clue: this collection has moved the object
room:
    movq -8(%rbp), %r11  # error: kept outside the root stack across a collection
    movq 8(%r11), %rax  # clue: what it has read is used here
    addq $16, %rsp
    popq %rbp
    retq
