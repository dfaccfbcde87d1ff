    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    leaq done(%rip), %rax
    movq $1, %r13  # clue: it is last changed here
    popq %rbp
    jmp *%rax  # error: it leaves without restoring `r13`
done:
    movq $0, %rax
    retq
