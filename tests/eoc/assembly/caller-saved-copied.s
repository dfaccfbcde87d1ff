# The callee leaves `rsi` alone, and the copy is used only later.
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1, %rsi
    callq one  # clue: this call may change it
    movq %rsi, %rdi  # error: it reads `rsi` after a call
    callq print_int  # clue: what it has read is used here
    popq %rbp
    retq
one:
    movq $1, %rax
    retq
