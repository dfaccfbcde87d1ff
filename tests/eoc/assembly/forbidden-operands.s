    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq -8(%rbp), -16(%rbp)  # error: both of its operands are in memory
    addq free_ptr(%rip), -8(%rbp)  # error: both of its operands are in memory
    cmpq %rax, $1  # error: its second operand is a constant
    addq %rax, $1  # error: its destination is a constant
    addq $4294967296, %rax  # error: a constant has only 32 bits
    movq $2147483648, -8(%rbp)  # error: a constant has only 32 bits
    movzbq %al, -8(%rbp)  # error: its destination must be a register
    leaq main(%rip), -8(%rbp)  # error: both of its operands are in memory
    imulq %rax, -8(%rbp)  # error: its destination must be a register
    sete %rax  # error: a register is not of the width that it needs
    movq %al, %rcx  # error: a register is not of the width that it needs
    movzbq %ah, %rcx  # error: a register is not of the width that it needs
    sarq %rdx, %rax  # error: a shift's count is a small constant or `cl`
    idivq $2  # error: it cannot take a constant
    negq %rax, %rcx  # error: it has the wrong number of operands
    popq %rbp
    retq
