    .globl main
_main:  # error: `_main` is not global
    movq $0, %rax
    retq
