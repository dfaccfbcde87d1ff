    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq free_ptr(%rip), %r11  # error: it uses the heap before it has called `initialize`
    popq %rbp
    retq
