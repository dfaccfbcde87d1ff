    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    movq $1, -8(%rbp)
    movq -16(%rbp), %rax  # error: it reads a word of memory, which was never set
    addq $16, %rsp
    popq %rbp
    retq  # clue: what it has read is used here
