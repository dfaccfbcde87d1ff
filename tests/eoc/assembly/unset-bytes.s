    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1, %rcx
    cmpq $1, %rcx
    sete %al
    addq %rax, %rcx  # error: it reads all of `rax`, but has set only 1 byte of it
    popq %rbp
    retq
