# A chain of 20 tuples outgrows a heap of 16 bytes, and is then added up.
# status: 210
    .globl main
main:
    pushq %rbx
    movq $1024, %rdi
    movq $16, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq $0, 0(%r15)
    addq $8, %r15
    movq $20, %rbx
more:
    movq free_ptr(%rip), %rax
    addq $24, %rax
    cmpq fromspace_end(%rip), %rax
    jl room
    movq %r15, %rdi
    movq $24, %rsi
    callq collect
room:
    movq free_ptr(%rip), %r11
    addq $24, free_ptr(%rip)
    movq $261, 0(%r11)
    movq %rbx, 8(%r11)
    movq -8(%r15), %rax
    movq %rax, 16(%r11)
    movq %r11, -8(%r15)
    decq %rbx
    jnz more
    movq $0, %rax
sum:
    addq 8(%r11), %rax
    movq 16(%r11), %r11
    testq %r11, %r11
    jne sum
    subq $8, %r15
    popq %rbx
    retq
