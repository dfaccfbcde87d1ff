# input: 7
# prints: 7
# status: 3
    .globl _main
    .p2align 4
_main:
    pushq %rbp
    movq $64, %rdi
    movq $64, %rsi
    callq _initialize
    movq _rootstack_begin(%rip), %r15
    callq _read_int
    movq %rax, %rdi
    callq _print_int
    movq $3, %rax
    jmp _conclusion
_conclusion:
    popq %rbp
    retq
