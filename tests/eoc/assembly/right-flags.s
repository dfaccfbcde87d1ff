# prints: 10111115
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $-1, %rcx
    cmpq $1, %rcx
    setl %al
    movzbq %al, %rdi
    callq print_int
    movq $-1, %rcx
    cmpq $1, %rcx
    setb %dil
    andq $1, %rdi
    callq print_int
    movq $-9223372036854775808, %rcx
    cmpq $1, %rcx
    setl %al
    movzbq %al, %rdi
    callq print_int
    movq $4294967296, %rcx
    imulq %rcx, %rcx
    seto %al
    movzbq %al, %rdi
    callq print_int
    movq $6, %rcx
    sarq $2, %rcx
    setc %al
    movzbq %al, %rdi
    callq print_int
    movq $4611686018427387904, %rcx
    salq $1, %rcx
    seto %al
    movzbq %al, %rdi
    callq print_int
    xorl %ecx, %ecx
    sete %ah
    movzbl %ah, %edi
    callq print_int
    movq $4, %rdi
    movq $5, %rcx
    cmpq %rdi, %rcx
    cmovgq %rcx, %rdi
    callq print_int
    popq %rbp
    retq
