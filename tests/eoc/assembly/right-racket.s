# Spills, a callee-saved register, a loop and both kinds of indirect call.
# input: 6
# status: 42
    .align 8
twice:
    pushq %rbp
    movq %rsp, %rbp
    leaq add(%rip), %rax
    movq %rdi, %rsi
    popq %rbp
    jmp *%rax
add:
    movq %rdi, %rax
    addq %rsi, %rax
    retq
mainstart:
    callq read_int
    movq %rax, %rbx
    movq $0, -16(%rbp)
loop.1:
    cmpq $0, %rbx
    jg block2
    jmp block3
block2:
    addq %rbx, -16(%rbp)
    subq $1, %rbx
    jmp loop.1
block3:
    leaq twice(%rip), %rcx
    movq -16(%rbp), %rdi
    callq *%rcx
    jmp mainconclusion
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    pushq %rbx
    subq $8, %rsp
    jmp mainstart
mainconclusion:
    addq $8, %rsp
    popq %rbx
    popq %rbp
    retq
