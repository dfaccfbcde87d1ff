# input: 1
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $41, -8(%rbp)
    callq read_int  # clue: this call may overwrite it
    addq -8(%rbp), %rax  # error: so the frame is too small
    popq %rbp
    retq
