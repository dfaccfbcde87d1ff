# prints: -3-1-42-415-9223372036854775808-19
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $-7, %rax
    movq $2, %rcx
    cqto
    idivq %rcx
    movq %rax, %rdi
    callq print_int
    movq $-7, %rax
    movq $2, %rcx
    cqto
    idivq %rcx
    movq %rdx, %rdi
    callq print_int
    movq $-6, %rax
    movq $7, %rcx
    imulq %rcx
    movq %rax, %rdi
    callq print_int
    movq $-7, %rdi
    sarq $1, %rdi
    callq print_int
    movq $-1, %rdi
    movq $60, %rcx
    shrq %cl, %rdi
    callq print_int
    movq $9223372036854775807, %rdi
    addq $1, %rdi
    callq print_int
    movl $-1, %eax
    movslq %eax, %rdi
    callq print_int
    movq $3, %rcx
    leaq 0(%rcx,%rcx,2), %rdi
    callq print_int
    popq %rbp
    retq
