# input: 20
# status: 42
double_start:
    movq %rdi, n.1
    addq n.1, n.1
    movq n.1, %rax
    jmp double_conclusion
main_start:
    movq $2, n.1
    callq read_int
    movq %rax, %rdi
    leaq double(%rip), f
    callq *f
    addq n.1, %rax
    jmp main_conclusion
