# The `popq` in `careful` is not to blame.
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    callq careless
    popq %rbp
    retq
careless:
    pushq %rbp
    movq $1, %r12  # clue: it is last changed here
    callq careful
    popq %rbp
    retq  # error: it leaves without restoring `r12`, which is a callee-saved register
careful:
    pushq %r12
    movq $2, %r12
    movq %r12, %rax
    popq %r12
    retq
