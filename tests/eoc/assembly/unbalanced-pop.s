    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $0, %rax
    addq $32, %rsp  # clue: `rsp` is last changed here
    popq %rbp  # error: the stack is unbalanced: it pops more than it has pushed
    retq
