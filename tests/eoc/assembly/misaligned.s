    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    subq $8, %rsp  # clue: `rsp` is last changed here
    callq read_int  # error: the stack is misaligned at a call: `rsp` is 8 more than a multiple of 16
    addq $8, %rsp
    popq %rbp
    retq
