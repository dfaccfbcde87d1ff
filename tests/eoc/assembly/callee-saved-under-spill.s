    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    pushq %rbx
    subq $8, %rsp
    movq $42, -8(%rbp)  # clue: what is popped into it is written here
    movq -8(%rbp), %rax
    addq $8, %rsp
    popq %rbx  # clue: it is last changed here
    popq %rbp
    retq  # error: it leaves without restoring `rbx`
